package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.SkipReason.NO_COORDINATES;
import static dev.waferscreen.internal.outlier.rule.SkipReason.NO_REFERENCE;
import static dev.waferscreen.internal.outlier.rule.SkipReason.NO_REFERENCE_TEST;
import static dev.waferscreen.internal.outlier.rule.SkipReason.NO_TESTS;
import static dev.waferscreen.internal.outlier.rule.SkipReason.NO_VERDICTS;
import static dev.waferscreen.internal.outlier.rule.SkipReason.TOO_FEW_DIES;
import static dev.waferscreen.internal.outlier.rule.SkipReason.TOO_FEW_NEIGHBOURS;
import static dev.waferscreen.internal.outlier.rule.SkipReason.TOO_FEW_TESTS;
import static dev.waferscreen.internal.outlier.rule.SkipReason.TOO_FEW_VERDICTS;
import static dev.waferscreen.internal.outlier.rule.SkipReason.TOO_FEW_WAFERS;

import dev.waferscreen.internal.text.Names;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The outlier rules. To add one, implement {@link UnivariateRule}, {@link MultivariateRule} or
 * {@link FailRule}, and add a constant at the end: their order is that of the columns in
 * batches.csv. A constant's name in lower case is its word for {@code --rules}.
 */
@SuppressWarnings("ImmutableEnumChecker") // No scoring has any state.
public enum Rule {
  PAT("Dynamic PAT", new DynamicPatRule(), Set.of(), TOO_FEW_DIES),
  STATIC("Static PAT", new StaticPatRule(), Set.of(NO_REFERENCE), NO_REFERENCE_TEST),
  NNR("Neighbour residual", new NnrRule(), Set.of(NO_COORDINATES), TOO_FEW_NEIGHBOURS),
  GDBN("Bad neighbourhood", new GdbnRule(), Set.of(), TOO_FEW_VERDICTS),
  STACK("Stacked wafers", new StackRule(), Set.of(TOO_FEW_WAFERS), TOO_FEW_VERDICTS),
  DISTANCE("Mahalanobis distance", new DistanceRule(), Set.of(), TOO_FEW_TESTS),
  ICS("Invariant coordinates", new IcsRule(), Set.of(), TOO_FEW_TESTS),
  CLUSTER("Clusters, lines and rings", new ClusterRule(), Set.of(), TOO_FEW_VERDICTS);

  /** How a rule scores dies, in one of the three ways above. */
  public interface Scoring {}

  public static final List<Rule> ALL = List.of(values());

  private final String title;
  private final Scoring scoring;
  private final Set<SkipReason> skippedIf;
  private final SkipReason whenIdle;

  /**
   * A rule on fails always needs coordinates and verdicts, and any other needs tests.
   *
   * @param skippedIf what else the input must not lack
   * @param whenIdle what the user is told if the rule runs and scores no die
   */
  Rule(String title, Scoring scoring, Set<SkipReason> skippedIf, SkipReason whenIdle) {
    this.title = title;
    this.scoring = scoring;
    this.skippedIf =
        EnumSet.copyOf(readsFails() ? Set.of(NO_COORDINATES, NO_VERDICTS) : Set.of(NO_TESTS));
    this.skippedIf.addAll(skippedIf);
    this.whenIdle = whenIdle;
  }

  public String title() {
    return title;
  }

  public String word() {
    return Names.word(this);
  }

  /** Its index in {@link #ALL}. */
  @SuppressWarnings("EnumOrdinal")
  public int index() {
    return ordinal();
  }

  public Scoring scoring() {
    return scoring;
  }

  /** The first of the things that the input lacks that keeps this rule from running. */
  public Optional<SkipReason> obstacle(Predicate<SkipReason> lacking) {
    return skippedIf.stream().filter(lacking).findFirst();
  }

  public SkipReason whenIdle() {
    return whenIdle;
  }

  /** Whether it reads where dies failed, and no measurement. */
  public boolean readsFails() {
    return scoring instanceof FailRule;
  }

  /** Whether its limits are on a test's readings, as the tester's are. */
  public boolean isPartAverage() {
    return scoring instanceof UnivariateRule rule && rule.judgesReadings();
  }
}
