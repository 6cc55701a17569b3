package jlit.document.transcript;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** How the transcripts of one language are read and compared. {@link Dialects} lists them. */
public interface Dialect {
  /** The class whose session runs the commands. */
  String className();

  /** The markers of the fences that can hold such a transcript, beside those of the class. */
  List<String> fenceMarkers();

  /** What starts a command, without the blank after it. */
  String prompt();

  /** The code on a line that continues a command; null if the line does not. */
  @Nullable String continuation(String line, CharSequence codeSoFar);

  /** Whether a command may be indented more or less than the first. */
  default boolean allowsAnyIndent() {
    return false;
  }

  /** False for a command that is only a remark, or that is marked not to run. */
  default boolean runs(String code) {
    return !code.isBlank();
  }

  /** Whether the transcript shows that this command fails. */
  boolean showsFailure(TypedCommand command, Reply reply);

  /**
   * Returns null when the transcript is current.
   *
   * @param escape makes output fit into the block around the transcript
   */
  @Nullable Rewrite rewrite(TypedCommand command, Reply reply, UnaryOperator<String> escape);

  /** How many lines to remove to empty a command's output; 0 if no run would bring them back. */
  int clearable(TypedCommand command);
}
