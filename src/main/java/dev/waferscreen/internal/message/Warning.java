package dev.waferscreen.internal.message;

import dev.waferscreen.internal.text.Listing;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that a user must know, which does not stop the run.
 *
 * @param text what files and logs get
 * @param brief the same with shorter lists, for the terminal
 * @param listed every item of the lists that {@code text} cuts short, for the report's page
 */
public record Warning(Kind kind, String text, String brief, List<String> listed)
    implements Serializable {

  public enum Weight {
    /** The result may be wrong, or better than it will be on new dies. It is always shown. */
    DOUBT,
    /** Something was decided or left out that the user may want to check. */
    NOTICE
  }

  /** What a warning is about, as summary.json names it. Warnings are shown in this order. */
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

  /** A warning that reads the same everywhere. */
  public Warning(Kind kind, String text) {
    this(kind, text, text, List.of());
  }

  /** Formats the text alike in every locale. A value may be a {@link Listing}. */
  public static Warning of(Kind kind, String format, @Nullable Object... values) {
    String text =
        Wording.format(format, values, Listing.class, list -> list.first(Listing.IN_FILES));
    String brief =
        Wording.format(format, values, Listing.class, list -> list.first(Listing.ON_TERMINAL));
    List<String> listed = new ArrayList<>();
    for (Object value : values) {
      if (value instanceof Listing list && list.items().size() > Listing.IN_FILES) {
        listed.addAll(list.items());
      }
    }
    return new Warning(kind, text, brief, listed);
  }

  public boolean isDoubt() {
    return kind.weight == Weight.DOUBT;
  }
}
