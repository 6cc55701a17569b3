package jlit.interpreter.ai;

/** A value that both a call and a section can set. It is empty until one does. */
final class Setting {
  private String given = "";
  private String value = "";

  String value() {
    return value;
  }

  void set(String chosen) {
    value = chosen;
  }

  /** A call that gives nothing, or repeats the last call's value, keeps what a section has set. */
  void offer(String fromCall) {
    if (!fromCall.isEmpty() && !fromCall.equals(given)) {
      given = fromCall;
      value = fromCall;
    }
  }
}
