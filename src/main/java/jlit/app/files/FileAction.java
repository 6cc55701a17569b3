package jlit.app.files;

/** What is done with each file. */
public enum FileAction {
  /** The file is evaluated and rewritten. */
  UPDATE,
  /** The file is evaluated, and left as it is. */
  COMPARE,
  /** Its results are emptied. */
  CLEAR,
  /** What would run is listed. */
  LIST
}
