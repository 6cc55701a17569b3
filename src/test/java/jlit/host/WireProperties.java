package jlit.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import jlit.testing.Seeded;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

@AddLifecycleHook(value = Seeded.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
class WireProperties {
  /** Gives back what was written, three bytes at a time. */
  static final class Loop implements ByteChannel {
    final ByteArrayOutputStream written = new ByteArrayOutputStream();
    byte[] bytes;
    int at;

    @Override
    public int write(ByteBuffer from) {
      written.write(from.get());
      return 1;
    }

    @Override
    public int read(ByteBuffer into) {
      int count = Math.min(Math.min(3, into.remaining()), bytes.length - at);
      into.put(bytes, at, count);
      at += count;
      return count == 0 ? -1 : count;
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {}
  }

  static Loop sent(Greeting greeting) throws IOException {
    Loop loop = new Loop();
    new Wire(loop).send(Wire.CALL, greeting.encode());
    loop.bytes = loop.written.toByteArray();
    return loop;
  }

  @Property
  void aCallArrivesAsItWasSent(
      @ForAll @Size(max = 5) List<@CharRange(from = 1, to = 0x2ff) String> arguments)
      throws IOException {
    Greeting greeting =
        new Greeting(
            "b", "02", Path.of("/a b"), arguments, Map.of("NAME", String.join("=", arguments)));
    assertThat(Greeting.decode(new Wire(sent(greeting)).read())).isEqualTo(greeting);
  }

  @Property
  void aDamagedCallIsReadOrFailsAsInputDoes(
      @ForAll int place, @ForAll byte damage, @ForAll boolean cut) throws IOException {
    Loop loop =
        sent(new Greeting("b", "", Path.of("/"), List.of("status", "sh"), Map.of("A", "1")));
    int at = Math.floorMod(place, loop.bytes.length);
    loop.bytes[at] = damage;
    loop.bytes = cut ? Arrays.copyOf(loop.bytes, at) : loop.bytes;
    try {
      assertThat(Greeting.decode(new Wire(loop).read()).arguments()).hasSizeLessThan(5);
      assertThat(cut).isFalse();
    } catch (IOException e) {
      assertThat(e).hasMessageMatching(".*(frame|connection|protocol|malformed).*");
    }
  }
}
