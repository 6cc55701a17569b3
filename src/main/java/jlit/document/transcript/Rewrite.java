package jlit.document.transcript;

import java.util.List;

/**
 * The new output of a command.
 *
 * @param replaced how many of the lines below the command it takes the place of
 * @param leavesText whether text stays below it that may have been output, and not prose
 */
public record Rewrite(int replaced, List<String> lines, boolean leavesText) {}
