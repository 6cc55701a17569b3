package jlit.interpreter.ai;

import java.util.regex.Pattern;
import jlit.interpreter.Request;

/**
 * Puts a section into the language of an installed aicli, so that its text is asked once and the
 * frame after it is not pasted. There a command can stand anywhere in a line.
 */
final class AicliScript {
  private static final String REF =
      " +((?:\\w+:)?(?:\"[^\"]*\"|\\w+\\([^)]*\\)|[^\"()\\s][^()\\s]*))";

  /** An escape, a comment, a command with its operands, or one character of text. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\\\.|#.*|/echo.*|/(?:ask|reset|version|help|pwd|exit|dbg|read +model +prompt)"
              + "|/(?:model|cat|cd|clear|shell)"
              + REF
              + "|/(?:cp|append)"
              + REF
              + REF
              + "|/(?:set|pipe)"
              + REF
              + REF
              + REF
              + "|\\S");

  private final StringBuilder text = new StringBuilder();
  private boolean pasting;
  private boolean unsent;

  private AicliScript() {}

  static String of(Request request) {
    AicliScript script = new AicliScript();
    request.code().lines().forEach(line -> script.add(line, request.insertions().apply(line)));
    return script.text + (script.pasting ? "/paste off\n" : "") + (script.unsent ? "/ask\n" : "");
  }

  private void add(String line, String expanded) {
    Directive directive = Directive.of(line, pasting);
    if (directive != null && directive.switchesPasting()) {
      pasting = directive.startsPasting();
      text.append(pasting ? "/paste on\n" : "/paste off\n");
    } else if (pasting
        || (directive == null
            && (!expanded.equals(line) || line.matches(".*/(paste|dbg|exit).*")))) {
      // Pasted text is no command, as long as it cannot end the pasting.
      String safe = expanded.replaceAll("/paste(?= +(off|false|no|0))", "/ paste") + "\n";
      text.append(pasting ? safe : "/paste on\n" + safe + "/paste off\n");
      unsent |= !expanded.isBlank();
    } else {
      TOKEN.matcher(line).results().forEach(token -> follow(token.group()));
      text.append(line).append('\n');
    }
  }

  private void follow(String token) {
    boolean endsInQuestion = token.matches("(?i).* (buffer:)?\"?in\"?");
    if (token.matches("/(ask|reset|read).*")
        || (endsInQuestion && token.matches("/(clear|shell).*"))) {
      unsent = false;
    } else if (token.matches("/\\w.*")
        ? endsInQuestion && token.matches("/(cp|append|pipe).*")
        : !token.startsWith("#")) {
      unsent = true;
    }
  }
}
