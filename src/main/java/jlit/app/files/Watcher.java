package jlit.app.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import jlit.app.Engine;
import jlit.app.Incremental;
import jlit.app.Observer;
import jlit.app.Project;
import jlit.config.Config;
import jlit.document.Document;
import jlit.document.Notice;
import jlit.document.Refusal;
import jlit.evaluation.EvaluationResult;
import jlit.evaluation.Rerun;
import jlit.host.Errors;
import jlit.host.Signals;
import org.jspecify.annotations.Nullable;

/** Updates a file whenever it or one of its inputs changes, in sessions of its own. */
public final class Watcher {
  /** Looking at the file works alike everywhere, and whichever way an editor saves. */
  private static final long POLL_MILLIS = 100;

  /** Receives what each save comes to. */
  public interface Listener {
    void notice(Notice notice);

    void evaluated(EvaluationResult result);

    void written(Rerun.Outline outline);
  }

  private final Config config;
  private final Path path;
  private final Listener listener;
  private final Semaphore signalled = new Semaphore(0);
  private final InputWatch inputs = new InputWatch();
  private volatile int signal;
  private volatile Signals currentSignals = new Signals();

  public Watcher(Config config, String name, Listener listener) throws IOException {
    this.path = config.locate(name);
    if (!Files.isRegularFile(path)) {
      throw new IOException(name + ": not a file");
    }
    this.config = config.forFile(path);
    this.listener = listener;
  }

  /** Watches until a signal comes, and returns its number. */
  public int run(Signals signals) throws IOException {
    signals.listen(this::signal);
    byte[] handled = null;
    String stamp = "";
    boolean settling = false;
    try (Engine engine = Engine.temporary()) {
      do {
        // A save is acted on once the file has stood still for one look.
        String now = stamp();
        boolean moved = now.equals(stamp) && inputs.changed();
        if (now.equals(stamp) && (settling || moved) && Files.isRegularFile(path)) {
          DocumentFile file = new DocumentFile(path);
          handled = !moved && Arrays.equals(file.bytes(), handled) ? handled : update(engine, file);
        }
        settling = !now.equals(stamp);
        stamp = now;
      } while (!awaitSignal());
    }
    return signal;
  }

  private String stamp() {
    try {
      return Files.readAttributes(path, "unix:ctime,lastModifiedTime,size,ino").toString();
    } catch (IOException e) {
      return "";
    }
  }

  private void signal(int number) {
    signal = number;
    signalled.release();
    currentSignals.raise(number);
  }

  private boolean awaitSignal() {
    try {
      return signalled.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }

  /** Returns the bytes that need no further evaluation. */
  private byte @Nullable [] update(Engine engine, DocumentFile file) {
    currentSignals = new Signals();
    if (signal != 0) {
      return null;
    }
    Project project = new Project(config, engine, new SaveObserver(listener, currentSignals));
    try {
      Document document = project.read(file.bytes());
      Incremental incremental = new Incremental(project);
      Rerun.Outline outline = incremental.evaluate(document, Rerun.Sessions.PRIVATE);
      EvaluationResult result = outline.result();
      inputs.follow(incremental.inputs().facts(), path);
      listener.evaluated(result);
      byte[] fresh = project.edited(document, result);
      if (result.signal().isEmpty()) {
        file.replace(fresh);
        listener.written(outline);
      }
      return fresh;
    } catch (Refusal e) {
      listener.notice(e.notice());
    } catch (IOException e) {
      listener.notice(new Notice(0, "not written: " + Errors.reason(e)));
    }
    return null;
  }

  private record SaveObserver(Listener listener, Signals signals) implements Observer {
    @Override
    public void notice(Notice notice) {
      listener.notice(notice);
    }
  }
}
