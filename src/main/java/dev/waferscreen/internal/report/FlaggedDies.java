package dev.waferscreen.internal.report;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.outlier.budget.Decision;
import dev.waferscreen.internal.outlier.budget.FlagReasons;
import dev.waferscreen.internal.outlier.budget.JudgedGroup;
import dev.waferscreen.internal.outlier.budget.RealLimits;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A pass that maps some screened wafers, and lists their flagged dies with what would show why. */
public final class FlaggedDies implements Aggregate<JudgedGroup, FlaggedDies> {
  private static final long serialVersionUID = 1L;

  /** A wafer lists so many dies, each with so many reasons. */
  static final int LISTED = 1000;

  private static final int REASONS = 4;

  /** About what the views may add to a page, and what one takes besides a byte for each cell. */
  private static final long PAGE_BYTES = 4_000_000;

  private static final int VIEW_BYTES = 250;

  /** What became of a die, in the order of the page's colours. Each rule comes after these. */
  private static final int UNSCREENED = 0;

  private static final int PASSED = 1;
  private static final int FAILED = 2;
  static final int FIRST_RULE = 3;

  /** The view is null for a rule that reads no test. */
  record Reason(String text, TestView.@Nullable Key view) implements Serializable {}

  record Die(
      String wafer,
      long id,
      double x,
      double y,
      String site,
      double score,
      List<Reason> reasons,
      int more)
      implements Serializable {
    static final Comparator<Die> GRAVEST =
        Comparator.comparingDouble((Die die) -> -die.score)
            .thenComparing(Die::wafer, KeyText.ORDER)
            .thenComparingDouble(Die::y)
            .thenComparingDouble(Die::x)
            .thenComparingLong(Die::id);
  }

  private final transient Set<String> shown;
  private final transient boolean allTests;
  final TreeMap<String, DieGrid> grids = new TreeMap<>(KeyText.ORDER);
  final ArrayList<Die> dies = new ArrayList<>();
  final HashMap<TestView.Key, TestView> views = new HashMap<>();

  private FlaggedDies(Set<String> shown, boolean allTests) {
    this.shown = shown;
    this.allTests = allTests;
  }

  /** With {@code allTests}, there is a view of the tests that flag no die too. */
  public static FlaggedDies of(Source<JudgedGroup> groups, Set<String> shown, boolean allTests) {
    return groups.aggregate(() -> new FlaggedDies(shown, allTests));
  }

  @Override
  public void add(JudgedGroup group) {
    GroupDies all = group.dies();
    if (Collections.disjoint(all.wafers(), shown)) {
      return;
    }
    FlagReasons reasons = new FlagReasons(group.limits());
    double[] scores = reasons.limits().decision().multiples();
    addMaps(all, scores, reasons.limits().decision().flagging());
    Map<Integer, List<Decision.Flag>> flags = reasons.byDie();
    int[] listed = new int[all.wafers().size()];
    for (int die :
        flags.keySet().stream()
            .sorted(
                Comparator.<Integer>comparingDouble(one -> -scores[one])
                    .thenComparingInt(one -> one))
            .toList()) {
      String wafer = all.wafers().get(all.wafer()[die]);
      if (shown.contains(wafer) && listed[all.wafer()[die]]++ < LISTED) {
        List<Decision.Flag> own = flags.getOrDefault(die, List.of());
        dies.add(
            new Die(
                wafer,
                all.ids()[die],
                all.x()[die],
                all.y()[die],
                all.sites().get(all.site()[die]),
                scores[die],
                own.stream().limit(REASONS).map(flag -> reason(flag, reasons)).toList(),
                Math.max(0, own.size() - REASONS)));
      }
    }
    for (int wafer = 0; wafer < listed.length && allTests; wafer++) {
      for (TestProfile profile : group.screened().profiles()) {
        if (shown.contains(all.wafers().get(wafer)) && profile.ofWafer(wafer).count() > 0) {
          view(Rule.PAT, profile.test(), wafer, reasons.limits());
        }
      }
    }
  }

  private void addMaps(GroupDies all, double[] scores, int[] flagging) {
    for (int die = 0; die < all.size(); die++) {
      String wafer = all.wafers().get(all.wafer()[die]);
      if (shown.contains(wafer)) {
        boolean screened = !Double.isNaN(scores[die]);
        int plain = die >= all.passing() ? FAILED : screened ? PASSED : UNSCREENED;
        grids
            .computeIfAbsent(wafer, unused -> new DieGrid(FIRST_RULE + Rule.ALL.size()))
            .add(
                all.x()[die],
                all.y()[die],
                flagging[die] == 0 ? 1 << plain : flagging[die] << FIRST_RULE,
                screened ? scores[die] : 0,
                DieGrid.Reasons.NONE);
      }
    }
  }

  /** A rule that reads many tests is shown by the one that counts most. */
  private Reason reason(Decision.Flag flag, FlagReasons reasons) {
    Decision decision = reasons.limits().decision();
    Rule rule = flag.claim().rule();
    if (rule.countsFails()) {
      return new Reason(reasons.text(flag), null);
    }
    boolean own = rule.isPartAverage() || (rule == Rule.NNR && flag.claim().kind().isFar());
    GroupDies all = decision.group().dies();
    TestView view =
        view(own ? rule : Rule.PAT, decision.test(flag), all.wafer()[flag.die()], reasons.limits());
    view.dies().add(all.ids()[flag.die()]);
    return new Reason(reasons.text(flag), view.key());
  }

  private TestView view(Rule rule, int test, int wafer, RealLimits limits) {
    GroupDies all = limits.decision().group().dies();
    TestProfile profile = limits.profile(test);
    return views.computeIfAbsent(
        new TestView.Key(all.name(), all.wafers().get(wafer), rule, test),
        key ->
            new TestView(
                key,
                profile.codes(),
                profile.alignment(),
                limits.of(rule, test, wafer),
                new HashSet<>()));
  }

  @Override
  public FlaggedDies merge(FlaggedDies other) {
    other.grids.forEach(
        (wafer, grid) ->
            grids
                .computeIfAbsent(wafer, unused -> new DieGrid(FIRST_RULE + Rule.ALL.size()))
                .merge(grid));
    dies.addAll(other.dies);
    views.putAll(other.views);
    return this;
  }

  /** The ids of the listed dies that have no place to name them by. */
  public Stream<Long> unplaced() {
    return dies.stream().filter(die -> Double.isNaN(die.x + die.y)).map(Die::id);
  }

  /**
   * The views that a page has room for: those that explain the most dies, and then those of the
   * first of some wafers.
   */
  public List<TestView> views(List<String> wafers) {
    Map<String, Integer> ranks = Names.indexes(wafers);
    List<TestView> chosen = new ArrayList<>();
    long bytes = 0;
    for (TestView view :
        views.values().stream()
            .sorted(
                Comparator.comparingInt((TestView one) -> -one.dies().size())
                    .thenComparingInt(one -> ranks.getOrDefault(one.key().wafer(), 0))
                    .thenComparing(TestView::key, TestView.Key.ORDER))
            .toList()) {
      bytes +=
          Objects.requireNonNull(grids.get(view.key().wafer())).size()
              + VIEW_BYTES * (1L + view.limits().size());
      if (bytes <= (view.dies().isEmpty() ? PAGE_BYTES / 3 : PAGE_BYTES)) {
        chosen.add(view);
      }
    }
    return chosen;
  }
}
