package jlit.cli.command;

import java.io.IOException;
import java.util.List;
import jlit.app.Doctor;
import jlit.cli.ExitCodes;
import jlit.json.Json;

/** Says which interpreters would be used, and how to fix what is missing. */
final class DoctorCommand implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.CALLER,
        "Say which interpreters would be used and why, and how to fix what is missing.",
        "",
        "");
  }

  @Override
  public int run(CommandContext context) throws IOException {
    List<Doctor.Check> checks = new Doctor(context.project()).checks();
    StringBuilder text = new StringBuilder();
    for (Doctor.Check check : checks) {
      text.append(
          check.name()
              + (check.ok() ? ": " : ": BROKEN: ")
              + check.text().replace("\n", "\n  ")
              + "\n");
    }
    context.answer(
        () -> Json.object().with("checks", checks.stream().map(DoctorCommand::json).toList()),
        text.toString());
    return checks.stream().allMatch(Doctor.Check::ok) ? ExitCodes.OK : ExitCodes.FAILED;
  }

  private static Json json(Doctor.Check check) {
    return Json.object()
        .with("name", check.name())
        .with("ok", check.ok())
        .with("text", check.text());
  }
}
