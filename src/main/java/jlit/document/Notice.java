package jlit.document;

/** A message about a place in a document. The line counts from 1; 0 stands for no line. */
public record Notice(int line, String message) {
  public String in(String file) {
    return (line > 0 ? file + ":" + line : file) + ": " + message;
  }
}
