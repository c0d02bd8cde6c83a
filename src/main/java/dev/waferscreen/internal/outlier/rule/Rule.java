package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.text.Names;
import java.util.List;

/** The screens. Their order is that of the columns in batches.csv. */
public enum Rule {
  PAT("Dynamic PAT"),
  STATIC("Static PAT"),
  NNR("Neighbour residual"),
  GDBN("Bad neighbourhood"),
  STACK("Stacked wafers"),
  DISTANCE("Mahalanobis distance"),
  ICS("Invariant coordinates"),
  CLUSTER("Clusters, lines and rings");

  public static final List<Rule> ALL = List.of(values());

  private final String title;

  Rule(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** As {@code --rules} spells it. */
  public String word() {
    return Names.word(this);
  }

  /** Its place in {@link #ALL}. */
  @SuppressWarnings("EnumOrdinal")
  public int place() {
    return ordinal();
  }

  /** Whether it reads where dies failed, and no measurement. */
  public boolean countsFails() {
    return this == GDBN || this == STACK || this == CLUSTER;
  }

  public boolean needsPlaces() {
    return this == NNR || countsFails();
  }

  /** Whether its limits are on a test's values, as the tester's are. */
  public boolean isPartAverage() {
    return this == PAT || this == STATIC;
  }
}
