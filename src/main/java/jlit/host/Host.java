package jlit.host;

import java.io.IOException;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.OptionalInt;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The resident process: it accepts invocations on a Unix socket and hands them to a service. */
public final class Host {
  /** What the host is there for. */
  public interface Service {
    /** The exit code; empty when the command must run in the caller's own process. */
    OptionalInt run(Invocation invocation);

    /** Whether something would be lost if the host left now. */
    boolean inUse();
  }

  private static final long CHECK_MILLIS = 1000;
  private static final long REST_NANOS = 3_000_000_000L;
  private static final long RESTING_HEAP = 24 << 20;
  private static final long BUSY = -1;

  private final RuntimeDirectory runtime;
  private final String build;
  private final Service service;
  private final long idleMillis;
  private final ExecutorService threads =
      new ThreadPoolExecutor(0, Integer.MAX_VALUE, 10, TimeUnit.SECONDS, new SynchronousQueue<>());
  private int calls;
  private long callsEver;
  private volatile long lastCall = System.nanoTime();
  private long restingHeap = RESTING_HEAP;
  private @Nullable String reasonToLeave;

  public Host(RuntimeDirectory runtime, String build, Service service, long idleMillis) {
    this.runtime = runtime;
    this.build = build;
    this.service = service;
    this.idleMillis = idleMillis;
  }

  /** Serves until there is a reason to leave, and returns that reason. */
  public String serve(OutputStream ready) throws IOException, InterruptedException {
    runtime.ensure();
    Files.deleteIfExists(runtime.socket());
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      runtime.atSocket(server::bind);
      Object identity = socketIdentity();
      threads.execute(() -> accept(server));
      ready.write('\n');
      ready.close();
      // The socket file stays: by the time it was deleted, it could be a new host's.
      return awaitReason(identity);
    }
  }

  public synchronized void leave(String reason) {
    reasonToLeave = reasonToLeave == null ? reason : reasonToLeave;
    notifyAll();
  }

  private String awaitReason(Object identity) throws InterruptedException {
    long lastUse = System.nanoTime();
    String reason;
    while ((reason = pause()) == null) {
      long quiet = quietMark();
      if (quiet == BUSY) {
        continue;
      }
      shrinkHeap();
      long now = System.nanoTime();
      lastUse = service.inUse() ? now : lastUse;
      if (!identity.equals(socketIdentity())) {
        leaveIfStillQuiet(quiet, "its socket was removed");
      } else if (Math.min(now - lastUse, now - lastCall) > idleMillis * 1_000_000) {
        leaveIfStillQuiet(quiet, "idle, with no session");
      }
    }
    return reason;
  }

  /** Waits until the next check is due, and returns the reason to leave if there is one. */
  @SuppressWarnings("WaitNotInLoop") // The caller loops.
  private synchronized @Nullable String pause() throws InterruptedException {
    if (reasonToLeave == null) {
      wait(CHECK_MILLIS);
    }
    return reasonToLeave;
  }

  /** A large document leaves a large heap, which only a collection gives back. */
  private void shrinkHeap() {
    if (Runtime.getRuntime().totalMemory() > restingHeap
        && System.nanoTime() - lastCall > REST_NANOS) {
      System.gc();
      restingHeap = Math.max(RESTING_HEAP, Runtime.getRuntime().totalMemory());
    }
  }

  /** Returns a number that changes with every call, or {@link #BUSY} while one is under way. */
  private synchronized long quietMark() {
    return calls == 0 ? callsEver : BUSY;
  }

  /** The service is asked with no lock held, so a call that came since makes its answer stale. */
  private synchronized void leaveIfStillQuiet(long mark, String reason) {
    if (mark == callsEver) {
      leave(reason);
    }
  }

  /** A new socket may get the old one's inode, but not its time too. */
  private Object socketIdentity() {
    try {
      BasicFileAttributes attributes =
          Files.readAttributes(runtime.socket(), BasicFileAttributes.class);
      return attributes.fileKey() + " " + attributes.lastModifiedTime();
    } catch (IOException e) {
      return "";
    }
  }

  private void accept(ServerSocketChannel server) {
    while (server.isOpen()) {
      try {
        SocketChannel channel = server.accept();
        threads.execute(() -> answer(server, channel));
      } catch (IOException e) {
        // Out of descriptors, perhaps: the calls under way will give some back.
        LockSupport.parkNanos(50_000_000);
      }
    }
  }

  private void answer(ServerSocketChannel server, SocketChannel channel) {
    try (Wire wire = new Wire(channel)) {
      Greeting greeting = Greeting.decode(wire.read());
      if (!admit(greeting)) {
        server.close();
        return;
      }
      try {
        RemoteCaller caller =
            new RemoteCaller(wire, greeting.terminals(), greeting.build().equals(build));
        threads.execute(caller::listen);

        OptionalInt code =
            service.run(
                new Invocation(
                    greeting.arguments(), greeting.environment(), greeting.directory(), caller));
        if (code.isEmpty()) {
          wire.send(Wire.RUN_YOURSELF);
          return;
        } else if (!greeting.build().equals(build)) {
          caller.err(
              service.inUse()
                  ? "jlit: another build of jlit holds your sessions and answered; this one takes over once they are stopped\n"
                  : "");
        }
        wire.send(Wire.EXIT, (byte) code.getAsInt());
      } finally {
        dismiss();
      }
    } catch (IOException e) {
      // The client has gone.
    }
  }

  /** A host that holds nothing makes way for another build. */
  private boolean admit(Greeting greeting) {
    long quiet = greeting.build().equals(build) ? BUSY : quietMark();
    if (quiet != BUSY && !service.inUse()) {
      leaveIfStillQuiet(quiet, "another build of jlit called");
    }
    synchronized (this) {
      if (reasonToLeave == null) {
        calls++;
        callsEver++;
      }
      return reasonToLeave == null;
    }
  }

  private synchronized void dismiss() {
    calls--;
    lastCall = System.nanoTime();
  }
}
