package jlit.interpreter.ai;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import jlit.interpreter.Launch;
import org.junit.jupiter.api.Test;

/** Checks the choice of an address without sending anything to it. */
class ConversationsTest {
  static final String LOCAL = "http://127.0.0.1:1/v1";

  final Conversations conversations = new Conversations(call(LOCAL, "local-key"));

  static Launch call(String url, String key) {
    return new Launch(
        "ai", "auto", Path.of("/"), Map.of("OPENAI_API_KEY", key), Map.of("ai-url", url));
  }

  String choice(String url, String key) {
    conversations.select(call(url, key));
    return conversations.current().address() + " " + conversations.current().key().value();
  }

  @Test
  void aNewKeyWithNoAddressMeansTheDefaultOneAndAFreshConversation() throws IOException {
    conversations.current().add("private", "answer");
    assertThat(choice("", "own-key")).isEqualTo("https://api.openai.com/v1 own-key");
    assertThat(conversations.current().messagesWith("hello")).hasSize(1);
    assertThat(choice(LOCAL, "")).isEqualTo(LOCAL + " local-key");
    assertThat(conversations.current().messagesWith("hello")).hasSize(3);
  }

  @Test
  void aKnownKeyWithNoAddressMeansTheAddressThatItWasGivenFor() {
    assertThat(choice("", "local-key")).isEqualTo(LOCAL + " local-key");
    assertThat(choice(LOCAL + "/other", "")).isEqualTo(LOCAL + "/other ");
    assertThat(choice("", "local-key")).isEqualTo(LOCAL + " local-key");
  }

  @Test
  void aSectionsKeyHoldsUntilACallBringsANewOne() {
    conversations.setKey("from-a-file");
    assertThat(choice("", "")).isEqualTo(LOCAL + " from-a-file");
    assertThat(choice(LOCAL, "local-key")).isEqualTo(LOCAL + " from-a-file");
    assertThat(choice(LOCAL, "newer")).isEqualTo(LOCAL + " newer");
    assertThat(conversations.keys()).containsOnly("local-key", "from-a-file", "newer");
  }
}
