package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import jlit.cli.files.Finder;
import jlit.cli.files.Finding;
import jlit.cli.files.Reports;
import jlit.host.Signals;

/** The commands that work on files: update, check and clear. Files run side by side. */
record InPlace(Mode mode) implements Command {
  enum Mode {
    UPDATE,
    CHECK,
    CLEAR
  }

  private static final String JUNIT = "junit:";

  @Override
  public Usage usage() {
    String summary =
        switch (mode) {
          case UPDATE -> "Evaluate files and rewrite them in place.";
          case CHECK -> "Evaluate files, print a diff of what is out of date, and write nothing.";
          case CLEAR -> "Empty the results of files.";
        };
    return new Usage(
        Place.CALLER,
        summary,
        "FILE...",
        "Files, or directories for the documents in them that hold a result.");
  }

  @Override
  public int run(Call call) throws IOException {
    Settings settings = call.settings();
    List<String> reports = settings.all(Option.REPORT);
    if (!reports.stream()
        .allMatch(
            report ->
                report.equals("github")
                    || (report.startsWith(JUNIT) && report.length() > JUNIT.length()))) {
      throw settings.bad(Option.REPORT, "github or junit:FILE");
    }
    int cores = Runtime.getRuntime().availableProcessors();
    int jobs = settings.number(Option.JOBS, Integer.MAX_VALUE).orElse(cores);
    List<FileJob> files = files(call);
    call.invocation()
        .caller()
        .signals()
        .listen(number -> files.forEach(file -> file.signal(number)));
    ExecutorService pool = Executors.newFixedThreadPool(jobs == 0 ? cores : jobs);
    List<Finding> findings = new ArrayList<>();
    Reports formats = new Reports(mode == Mode.CHECK);
    try {
      for (CompletableFuture<Optional<Finding>> future :
          files.stream().map(file -> CompletableFuture.supplyAsync(file::run, pool)).toList()) {
        for (Finding finding : future.join().stream().toList()) {
          findings.add(finding);
          call.console().err(finding.messages());
          call.console()
              .print(finding.diff() + (reports.contains("github") ? formats.github(finding) : ""));
        }
      }
    } finally {
      files.forEach(file -> file.signal(Signals.HUP));
      pool.shutdown();
    }
    for (String report : reports) {
      if (report.startsWith(JUNIT)) {
        Path file = call.invocation().directory().resolve(report.substring(JUNIT.length()));
        Files.createDirectories(file.getParent());
        Files.writeString(file, formats.junit(findings));
      }
    }
    return summarize(call, findings);
  }

  /** Each file once, however many names lead to it. */
  private List<FileJob> files(Call call) throws IOException {
    Map<Path, FileJob> files = new LinkedHashMap<>();
    for (String operand : call.settings().operands()) {
      Path path = call.settings().locate(operand);
      boolean directory = Files.isDirectory(path);
      for (Path file :
          directory
              ? new Finder(call.invocation().environment(), call.console()::warn).under(path)
              : List.of(path)) {
        String name =
            directory
                ? Path.of(operand).resolve(path.relativize(file)).normalize().toString()
                : operand;
        FileJob job =
            new FileJob(
                call, mode, name, file, directory || call.settings().flag(Option.WITH_RESULTS));
        files.merge(
            Files.exists(file) ? file.toRealPath() : file,
            job,
            (first, second) -> first.needsResults() && !second.needsResults() ? second : first);
      }
    }
    return new ArrayList<>(files.values());
  }

  private int summarize(Call call, List<Finding> findings) {
    long failed = findings.stream().filter(finding -> finding.exitCode() != 0).count();
    long changed =
        findings.stream()
            .filter(finding -> finding.exitCode() == 0 && !finding.changes().isEmpty())
            .count();
    String verb = mode == Mode.CHECK ? "out of date" : mode == Mode.UPDATE ? "updated" : "cleared";
    call.console()
        .warn(
            findings.size()
                + (findings.size() == 1 ? " file: " : " files: ")
                + changed
                + " "
                + verb
                + ", "
                + failed
                + " failed, "
                + (findings.size() - changed - failed)
                + " unchanged");
    int outOfDate =
        call.settings().exitCode(Option.IRREPRODUCIBLE_EXIT).orElse(mode == Mode.CHECK ? 1 : 0);
    return findings.stream()
        .mapToInt(Finding::exitCode)
        .filter(code -> code != 0)
        .max()
        .orElse(changed > 0 ? outOfDate : 0);
  }
}
