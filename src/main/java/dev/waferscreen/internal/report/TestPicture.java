package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Prefixes;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The histogram and the wafer map of a {@link TestView}, from the passing dies. The histogram of a
 * neighbour residual is of the residuals.
 *
 * @param from the lower end of the first bin. The outer bins also hold all values beyond them
 * @param bySite the wafer's dies in each bin, by each site that has limits of its own, or else
 *     under the empty name
 * @param others the dies of the other wafers of its group
 * @param marks by id, the value of each die that it explains
 */
public record TestPicture(
    TestView view,
    double from,
    double to,
    Map<String, int[]> bySite,
    int[] others,
    Map<Long, Double> marks,
    ValueMap map)
    implements Serializable {
  static final int BINS = 64;

  /** Takes the passing dies' values of the view's test. */
  public static TestPicture of(TestView view, double[] values, GroupValues group) {
    GroupDies dies = group.dies();
    int wafer = dies.wafers().indexOf(view.key().wafer());
    double[] readings = view.codes().masked(values);
    double[] seen =
        view.key().rule() == Rule.NNR ? view.alignment().residuals(readings, group) : readings;
    double[] range = range(Sorting.finite(seen, group.byWafer()[wafer]), view);
    boolean split = view.limits().stream().anyMatch(limit -> !limit.site().isEmpty());
    Map<String, int[]> bySite = new TreeMap<>(KeyText.ORDER);
    int[] others = new int[BINS];
    Map<Long, Double> marks = new HashMap<>();
    for (int die = 0; die < seen.length; die++) {
      double bin = Math.floor(BINS * (seen[die] - range[0]) / (range[1] - range[0]));
      if (dies.wafer()[die] == wafer && !Double.isNaN(bin)) {
        String site = split ? dies.sites().get(dies.site()[die]) : "";
        bySite
            .computeIfAbsent(site, unused -> new int[BINS])[
            (int) Math.max(0, Math.min(BINS - 1, bin))]++;
      } else if (bin >= 0 && bin < BINS) {
        others[(int) bin]++;
      }
      if (view.dies().contains(dies.ids()[die])) {
        marks.put(dies.ids()[die], Double.isNaN(seen[die]) ? values[die] : seen[die]);
      }
    }
    return new TestPicture(
        view,
        range[0],
        range[1],
        bySite,
        others,
        marks,
        ValueMap.of(values, view.codes(), group, wafer));
  }

  /**
   * It holds the limits and nearly all dies, and any other that does not squeeze those too much.
   */
  private static double[] range(double[] sorted, TestView view) {
    DoubleSummaryStatistics core = new DoubleSummaryStatistics();
    view.limits().forEach(limit -> DoubleStream.of(limit.band().ends()).forEach(core));
    if (sorted.length > 0) {
      core.accept(Sorting.quantile(sorted, 0.05));
      core.accept(Sorting.quantile(sorted, 0.95));
    }
    if (core.getCount() == 0) {
      return new double[] {-1, 1};
    }
    double width = core.getMax() - core.getMin();
    double low = core.getMin() - 1.5 * width;
    double high = core.getMax() + 1.5 * width;
    DoubleStream.of(sorted).filter(value -> value >= low && value <= high).forEach(core);
    double margin =
        width > 0
            ? (core.getMax() - core.getMin()) / 20
            : core.getMax() == 0 ? 1 : Math.abs(core.getMax()) / 20;
    return new double[] {core.getMin() - margin, core.getMax() + margin};
  }

  /** The prefix that suits its axis. */
  Prefixes.Scale scale(TestDefinition test) {
    return Prefixes.scale(BigDecimal.valueOf(Math.max(Math.abs(from), Math.abs(to))), test.units());
  }

  /** All numbers are in the units of that prefix. */
  ObjectNode toJson(TestDefinition test) {
    Prefixes.Scale scale = scale(test);
    double factor = Math.pow(10, scale.power());
    Function<double[], ArrayNode> numbers =
        some ->
            Json.array(
                DoubleStream.of(some).boxed().toList(),
                one -> Json.NODES.numberNode(Json.finite(Rounding.significant(one * factor, 9))));
    Rule rule = view.key().rule();
    SpecLimits spec = rule == Rule.NNR ? SpecLimits.NONE : test.limitsOn(view.key().wafer());
    ObjectNode node =
        Json.object().put("test", test.name()).put("rule", rule.word()).put("unit", scale.unit());
    node.set("range", numbers.apply(new double[] {from, to}));
    node.set("spec", numbers.apply(new double[] {spec.low(), spec.high()}));
    ObjectNode limits = node.putObject("limits");
    view.limits().forEach(limit -> limits.set(limit.site(), numbers.apply(limit.band().ends())));
    node.set("bins", Json.MAPPER.valueToTree(bySite));
    node.set(
        "others", Json.MAPPER.valueToTree(IntStream.of(others).sum() == 0 ? new int[0] : others));
    int digits = Numbers.digitsToTell(map.low(), map.high());
    node.set(
        "ends",
        Json.texts(
            Stream.of(map.low(), map.high())
                .map(end -> Prefixes.write(end, digits, test.units()))
                .toList()));
    return node.put("levels", map.levels());
  }
}
