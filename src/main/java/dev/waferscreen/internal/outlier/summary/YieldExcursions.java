package dev.waferscreen.internal.outlier.summary;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.summary.WaferYields.Apart;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.stats.StandingApart;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The wafers and sites of a screened lot that stand apart by the tester's verdicts, and so should
 * be held for an engineer (after AEC-Q002).
 *
 * @param byWafer what is wrong with each such wafer, in the order of their keys
 */
public record YieldExcursions(
    WaferYields yields, Peers peers, Map<String, List<Apart>> byWafer, List<Apart> sites) {
  /** What the wafers were compared with. */
  public enum Peers {
    /** There were too few wafers to judge any. */
    NONE,
    LOT,
    REFERENCE
  }

  public static YieldExcursions of(WaferYields yields, WaferYields reference) {
    Peers peers = reference.wafers() >= StandingApart.PEERS ? Peers.REFERENCE : Peers.LOT;
    return new YieldExcursions(
        yields,
        StandingApart.canJudge(yields.wafers(), reference.wafers()) ? peers : Peers.NONE,
        byWafer(yields.wafersApart(reference)),
        yields.sitesApart());
  }

  /** Adds the wafers whose pattern is one that the user wants held. */
  public YieldExcursions with(Map<String, NamedPattern> patterns, List<WaferPattern> held) {
    List<Apart> all = new ArrayList<>(wafers());
    patterns.forEach(
        (wafer, named) -> {
          if (named.pattern() != null && held.contains(named.pattern())) {
            double fails = 1 - yields.yieldOf(wafer);
            all.add(new Apart(wafer, "", fails, Double.NaN, Double.NaN, named.pattern()));
          }
        });
    return new YieldExcursions(yields, peers, byWafer(all), sites);
  }

  private static Map<String, List<Apart>> byWafer(List<Apart> findings) {
    return findings.stream()
        .collect(groupingBy(Apart::name, () -> new TreeMap<>(KeyText.ORDER), toList()));
  }

  public List<Apart> wafers() {
    return byWafer.values().stream().flatMap(List::stream).toList();
  }
}
