package jlit.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import jlit.document.Document;
import jlit.document.Section;
import jlit.evaluation.Evaluator;
import jlit.session.SessionId;

/** Ctrl-C for runs that no call is waiting for. */
final class Interrupt implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST_IF_RUNNING,
        "Interrupt what runs, and print the document with its pending results brought up to date.",
        "[LOCS]",
        EvalSections.LOCS);
  }

  @Override
  public int run(Call call) throws IOException {
    Delivery delivery = new Delivery(call);
    Document document =
        call.typing() ? call.parse(new byte[0], null, call.console()::notice) : call.document();
    List<Section> sections = call.selected(document);
    List<SessionId> ids = new ArrayList<>();
    if (call.settings().operands().isEmpty() || sections.isEmpty()) {
      call.classes()
          .names()
          .forEach(className -> ids.addAll(call.sessions().family(call.id(className))));
    } else {
      sections.stream()
          .map(section -> call.id(section.code().className(), section.code().options().session()))
          .distinct()
          .forEach(ids::add);
    }
    ids.removeIf(id -> !call.enabled(id.className()));
    Evaluator evaluation =
        new Evaluator(document, call, call.policy(), call.waiter(), call.console()::notice);

    return delivery.deliver(document, evaluation.interrupt(ids));
  }
}
