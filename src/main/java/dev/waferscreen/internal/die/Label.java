package dev.waferscreen.internal.die;

/** The codes of a die's label: whether it is known to be good or defective. */
public final class Label {
  public static final int GOOD = 0;
  public static final int DEFECTIVE = 1;
  public static final int UNKNOWN = -1;

  private Label() {}

  public static String word(int label) {
    return label == DEFECTIVE ? "defective" : "good";
  }
}
