package dev.waferscreen.internal.message;

import java.io.Serializable;

/** Something that a user must know, which does not stop the run. */
public record Warning(Kind kind, String text) implements Serializable {
  /** How much a warning matters. */
  public enum Weight {
    /** The result may be wrong, or better than it will be on new dies. It is always shown. */
    DOUBT,
    /** Something was decided or left out that the user may want to check. */
    NOTICE
  }

  /** What a warning is about. Warnings are shown in this order. */
  public enum Kind {
    LEAK(Weight.DOUBT),
    MOVED(Weight.DOUBT),
    WEAK_MODEL(Weight.DOUBT),
    BEST_CASE(Weight.DOUBT),
    ABSENT_TEST(Weight.DOUBT),
    SAME_TEST(Weight.DOUBT),
    DIE_KEY(Weight.DOUBT),
    LABELS(Weight.DOUBT),
    VERDICT(Weight.DOUBT),
    LOST_DATA(Weight.DOUBT),
    INK_MAP(Weight.DOUBT),
    STEPS_AND_RETESTS(Weight.NOTICE),
    CUTOFFS(Weight.NOTICE),
    OTHER_METHOD(Weight.NOTICE),
    LEFT_OUT(Weight.NOTICE),
    FILE_LAYOUT(Weight.NOTICE),
    ENCODING(Weight.NOTICE);

    private final Weight weight;

    Kind(Weight weight) {
      this.weight = weight;
    }

    public Weight weight() {
      return weight;
    }
  }

  public boolean isDoubt() {
    return kind.weight == Weight.DOUBT;
  }
}
