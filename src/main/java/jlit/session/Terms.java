package jlit.session;

/**
 * The conditions of one run.
 *
 * @param strict whether it is skipped when a run before it has failed
 * @param raises whether it is meant to fail
 * @param timeoutMillis after which it is interrupted and has failed; 0 for never
 * @param place where in which document it stands; empty for code that is in none
 * @param fingerprint of what stands there
 */
public record Terms(
    boolean strict, boolean raises, long timeoutMillis, String place, String fingerprint) {
  public static final Terms NONE = new Terms(false, false, 0, "", "");
}
