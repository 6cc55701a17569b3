package jlit.interpreter;

import jlit.interpreter.ai.Aicli;
import jlit.interpreter.ai.Chat;
import jlit.interpreter.driver.Driver;
import jlit.interpreter.driver.Java;
import jlit.interpreter.driver.Language;
import jlit.interpreter.driver.NodeJs;
import jlit.interpreter.driver.Python;
import jlit.interpreter.driver.Shell;
import jlit.interpreter.jupyter.Kernel;
import org.jspecify.annotations.Nullable;

/** Picks the interpreter for a class and its SPEC. */
public final class Interpreters {
  private Interpreters() {}

  public static Interpreter start(Launch launch) {
    Language language = language(launch);
    return isChat(launch)
        ? new Chat(launch)
        : language != null ? Driver.start(language, launch) : Kernel.start(launch);
  }

  /** What the SPEC stands for, with no secret in it. */
  public static String command(Launch launch) {
    Language language = language(launch);
    return isChat(launch)
        ? Chat.describe(launch)
        : language != null ? language.command(launch) : Kernel.describe(launch);
  }

  private static boolean isChat(Launch launch) {
    return launch.auto() && launch.className().equals("ai");
  }

  /** Null for a kernel. A class of the user's own goes by the programs in its command line. */
  private static @Nullable Language language(Launch launch) {
    String spec = launch.spec();
    if (spec.startsWith("kernel:")
        || spec.startsWith("server:")
        || spec.startsWith("existing:")
        || spec.equals("existing")) {
      return null;
    }
    Language language = named(launch.className());
    String[] words = spec.split(" ", -1);
    for (int i = words.length - 1; language == null && i >= 0; i--) {
      language =
          named(words[i].substring(words[i].lastIndexOf('/') + 1).replaceFirst("[\\d.]+$", ""));
    }
    return language;
  }

  private static @Nullable Language named(String name) {
    return switch (name) {
      case "python", "ipython", "pypy" -> new Python();
      case "sh", "bash", "dash" -> new Shell();
      case "js", "javascript", "node", "nodejs" -> new NodeJs();
      case "ai" -> new Aicli();
      case "java" -> new Java();
      default -> null;
    };
  }
}
