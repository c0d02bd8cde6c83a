package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.FlagReasons;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.budget.LimitsInUnits;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.ScreenedDie;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pass that maps some screened wafers and lists their flagged dies with the reasons. The
 * measurements are gone by then, so for each reason it makes a {@link PlotRequest} that a later
 * pass fills.
 */
public final class FlaggedDies implements Aggregate<BudgetedGroup, FlaggedDies> {

  /** The most dies that a wafer lists, and the most reasons that each of them gets. */
  private static final int LISTED = 1000;

  private static final int REASONS = 4;

  /** The most that the plots may add to a page, and what one takes besides a byte a cell. */
  private static final long PAGE_BYTES = 4_000_000;

  private static final int PLOT_BYTES = 250;

  /** What became of a die, in the order of the page's colours. Each rule comes after these. */
  private static final int UNSCREENED = 0;

  private static final int PASSED = 1;
  private static final int FAILED = 2;
  static final int FIRST_RULE = 3;

  /** The plot is null for a rule that reads no test. */
  public record Reason(String text, PlotRequest.@Nullable Key plot) implements Serializable {}

  /** A flagged die, with its first reasons and the number of any further ones. */
  public record Flagged(
      ScreenedDie die, String site, double score, List<Reason> reasons, int moreReasons)
      implements Serializable {}

  private final transient Set<String> drawn;
  private final transient boolean allTests;
  final TreeMap<String, DieGrid> grids = new TreeMap<>(KeyText.ORDER);
  final ArrayList<Flagged> listed = new ArrayList<>();
  final HashMap<PlotRequest.Key, PlotRequest> requests = new HashMap<>();

  /** With {@code allTests}, it also requests plots of the tests that flag no die. */
  public FlaggedDies(Set<String> drawn, boolean allTests) {
    this.drawn = drawn;
    this.allTests = allTests;
  }

  @Override
  public void add(BudgetedGroup group) {
    GroupDies dies = group.dies();
    if (Collections.disjoint(dies.wafers(), drawn)) {
      return;
    }
    FlagReasons reasons = new FlagReasons(group.limits());
    double[] scores = reasons.limits().groupFlags().relativeScores();
    addMaps(dies, scores, reasons.limits().groupFlags().ruleBits());
    Map<Integer, List<GroupFlags.Flag>> flags = reasons.byDie();
    int[] perWafer = new int[dies.wafers().size()];
    Comparator<Integer> worstFirst = Comparator.comparingDouble(die -> -scores[die]);
    for (int die : flags.keySet().stream().sorted().sorted(worstFirst).toList()) {
      ScreenedDie named = ScreenedDie.of(dies, die);
      if (drawn.contains(named.wafer()) && perWafer[dies.wafer()[die]]++ < LISTED) {
        List<GroupFlags.Flag> own = flags.getOrDefault(die, List.of());
        List<Reason> first =
            own.stream().limit(REASONS).map(flag -> reason(flag, reasons)).toList();
        String site = dies.sites().get(dies.site()[die]);
        listed.add(new Flagged(named, site, scores[die], first, own.size() - first.size()));
      }
    }
    for (int wafer = 0; wafer < perWafer.length && allTests; wafer++) {
      for (TestProfile profile : group.scored().profiles()) {
        if (drawn.contains(dies.wafers().get(wafer)) && profile.ofWafer(wafer).count() > 0) {
          request(Rule.PAT, profile.test(), wafer, reasons.limits());
        }
      }
    }
  }

  private DieGrid grid(String wafer) {
    return grids.computeIfAbsent(wafer, unused -> new DieGrid(FIRST_RULE + Rule.ALL.size()));
  }

  private void addMaps(GroupDies dies, double[] scores, int[] flagging) {
    for (int die = 0; die < dies.size(); die++) {
      String wafer = dies.wafers().get(dies.wafer()[die]);
      if (drawn.contains(wafer)) {
        boolean screened = !Double.isNaN(scores[die]);
        int plain = die >= dies.passing() ? FAILED : screened ? PASSED : UNSCREENED;
        int outcomes = flagging[die] == 0 ? 1 << plain : flagging[die] << FIRST_RULE;
        double score = screened ? scores[die] : 0;
        grid(wafer).add(dies.x()[die], dies.y()[die], outcomes, score, DieGrid.Reasons.NONE);
      }
    }
  }

  /** A rule that reads many tests is shown by the one that counts most. */
  private Reason reason(GroupFlags.Flag flag, FlagReasons reasons) {
    if (flag.list().rule().readsFails()) {
      return new Reason(reasons.text(flag), null);
    }
    GroupFlags groupFlags = reasons.limits().groupFlags();
    GroupDies dies = groupFlags.group().dies();
    int wafer = dies.wafer()[flag.die()];
    PlotRequest request =
        request(PlotRequest.drawnAs(flag), groupFlags.test(flag), wafer, reasons.limits());
    request.dies().add(dies.ids()[flag.die()]);
    return new Reason(reasons.text(flag), request.key());
  }

  private PlotRequest request(Rule rule, int test, int wafer, LimitsInUnits limits) {
    GroupDies dies = limits.groupFlags().group().dies();
    TestProfile profile = limits.profile(test);
    PlotRequest.Key key = new PlotRequest.Key(dies.name(), dies.wafers().get(wafer), rule, test);
    return requests.computeIfAbsent(
        key, unused -> new PlotRequest(key, profile, limits.of(rule, test, wafer)));
  }

  @Override
  public FlaggedDies merge(FlaggedDies other) {
    other.grids.forEach((wafer, grid) -> grid(wafer).merge(grid));
    listed.addAll(other.listed);
    requests.putAll(other.requests);
    return this;
  }

  /** The ids of the listed dies that have no place to name them by. */
  public Stream<Long> unplaced() {
    return listed.stream().map(Flagged::die).filter(die -> !die.hasPlace()).map(ScreenedDie::id);
  }

  /**
   * The plots that a page has room for: first those that explain the most dies, and then those of
   * the wafers that come first in the list.
   */
  public List<PlotRequest> requests(List<String> wafers) {
    Map<String, Integer> ranks = Names.indexes(wafers);
    List<PlotRequest> chosen = new ArrayList<>();
    long bytes = 0;
    Comparator<PlotRequest> order =
        Comparator.comparingInt((PlotRequest plot) -> -plot.dies().size())
            .thenComparingInt(plot -> ranks.getOrDefault(plot.key().wafer(), 0))
            .thenComparing(PlotRequest::key, PlotRequest.Key.ORDER);
    for (PlotRequest request : requests.values().stream().sorted(order).toList()) {
      bytes += grid(request.key().wafer()).size() + PLOT_BYTES * (1L + request.limits().size());
      if (bytes <= (request.dies().isEmpty() ? PAGE_BYTES / 3 : PAGE_BYTES)) {
        chosen.add(request);
      }
    }
    return chosen;
  }
}
