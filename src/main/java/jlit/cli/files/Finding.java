package jlit.cli.files;

import java.util.List;
import jlit.document.Notice;

/**
 * What became of one file.
 *
 * @param exitCode not 0 when it failed; being out of date is no failure yet
 * @param changes a notice for each result that is, or was, out of date
 * @param messages for stderr
 */
public record Finding(
    String name,
    int exitCode,
    List<Notice> failures,
    List<Notice> changes,
    String diff,
    String messages,
    long millis) {}
