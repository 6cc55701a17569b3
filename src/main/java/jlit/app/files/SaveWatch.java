package jlit.app.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells when a file has been saved. Looking at it works everywhere, however an editor saves. */
public final class SaveWatch {
  public enum State {
    /** It is being written, or is missing. */
    CHANGING,
    /** It has changed, and has then stood still for one look. The first such look counts too. */
    SAVED,
    UNCHANGED
  }

  private final Path path;
  private String stamp = "";
  private boolean settling;

  public SaveWatch(Path path) {
    this.path = path;
  }

  public State look() {
    String now = stamp();
    boolean still = now.equals(stamp) && Files.isRegularFile(path);
    State state = !still ? State.CHANGING : settling ? State.SAVED : State.UNCHANGED;
    settling = !still;
    stamp = now;
    return state;
  }

  private String stamp() {
    try {
      return Files.readAttributes(path, "unix:ctime,lastModifiedTime,size,ino").toString();
    } catch (IOException e) {
      return "";
    }
  }
}
