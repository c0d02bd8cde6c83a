package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.stats.StandingApart;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What stands apart by the tester's verdicts.
 *
 * @param against what the wafers were held against; empty if there were too few
 */
public record Holds(
    WaferYields yields,
    String against,
    List<WaferYields.Apart> wafers,
    List<WaferYields.Apart> sites) {
  public static Holds of(WaferYields yields, WaferYields reference) {
    String against =
        !StandingApart.canJudge(yields.wafers(), reference.wafers())
            ? ""
            : reference.wafers() >= StandingApart.PEERS ? "the reference" : "its lot";
    return new Holds(yields, against, yields.wafersApart(reference), yields.sitesApart());
  }

  /** Also holds the wafers that have one of some patterns. */
  public Holds with(Map<String, NamedPattern> patterns, List<WaferPattern> held) {
    List<WaferYields.Apart> all = new ArrayList<>(wafers);
    patterns.forEach(
        (wafer, named) -> {
          if (named.pattern() != null && held.contains(named.pattern())) {
            all.add(
                new WaferYields.Apart(
                    wafer, "", 1 - yields.passing(wafer), Double.NaN, Double.NaN, named.pattern()));
          }
        });
    all.sort(Comparator.comparing(WaferYields.Apart::name, KeyText.ORDER));
    return new Holds(yields, against, all, sites);
  }

  /** The findings by wafer. */
  public Map<String, List<WaferYields.Apart>> byWafer() {
    return wafers.stream()
        .collect(
            Collectors.groupingBy(
                WaferYields.Apart::name, LinkedHashMap::new, Collectors.toList()));
  }
}
