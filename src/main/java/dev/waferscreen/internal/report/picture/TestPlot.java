package dev.waferscreen.internal.report.picture;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.SiPrefixes;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The histogram and the wafer map of one test on the passing dies of one wafer. For the neighbour
 * residual, the histogram is of the residuals.
 *
 * @param from the lower end of the first bin. The outer bins also hold all values beyond them
 * @param bySite the wafer's histogram for each site that has limits of its own, or else under ""
 * @param others the histogram of the other wafers of its group
 * @param marks by id, the value of each flagged die that the plot explains
 */
public record TestPlot(
    PlotRequest request,
    double from,
    double to,
    Map<String, int[]> bySite,
    int[] others,
    Map<Long, Double> marks,
    ValueMap map)
    implements Serializable {
  private static final int BINS = 64;

  /** The {@code values} are those of the request's test, on the group's passing dies. */
  public static TestPlot of(PlotRequest request, double[] values, GroupValues group) {
    GroupDies dies = group.dies();
    int wafer = dies.wafers().indexOf(request.key().wafer());
    double[] readings = request.codes().masked(values);
    boolean residual = request.key().showsResiduals();
    double[] seen = residual ? request.offsets().residuals(readings, group) : readings;
    double[] range = range(Sorting.finite(seen, group.byWafer()[wafer]), request);
    boolean split = request.limits().stream().anyMatch(limit -> !limit.site().isEmpty());
    Map<String, int[]> bySite = new TreeMap<>(KeyText.ORDER);
    int[] others = new int[BINS];
    Map<Long, Double> marks = new HashMap<>();
    for (int die = 0; die < seen.length; die++) {
      double bin = Math.floor(BINS * (seen[die] - range[0]) / (range[1] - range[0]));
      if (dies.wafer()[die] == wafer && !Double.isNaN(bin)) {
        String site = split ? dies.sites().get(dies.site()[die]) : "";
        int[] bins = bySite.computeIfAbsent(site, unused -> new int[BINS]);
        bins[(int) Math.max(0, Math.min(BINS - 1, bin))]++;
      } else if (bin >= 0 && bin < BINS) {
        others[(int) bin]++;
      }
      if (request.dies().contains(dies.ids()[die])) {
        marks.put(dies.ids()[die], Double.isNaN(seen[die]) ? values[die] : seen[die]);
      }
    }
    ValueMap map = ValueMap.of(values, request.codes(), group, wafer);
    return new TestPlot(request, range[0], range[1], bySite, others, marks, map);
  }

  /**
   * The ends of the axis. It holds the limits and the middle 90% of the dies, and any other die
   * within 1.5 times that width, so that no far outlier squeezes the rest.
   */
  private static double[] range(double[] sorted, PlotRequest request) {
    DoubleSummaryStatistics core = new DoubleSummaryStatistics();
    request.limits().forEach(limit -> DoubleStream.of(limit.band().ends()).forEach(core));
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

  PlotRequest.Key key() {
    return request.key();
  }

  /** Where a die is marked, in the units of the axis. */
  double mark(long die, List<TestDefinition> tests) {
    String units = tests.get(key().test()).units();
    return SiPrefixes.ofAxis(from, to, units).factor() * marks.getOrDefault(die, Double.NaN);
  }

  /** All numbers are in the units of the axis. */
  ObjectNode toJson(List<TestDefinition> tests) {
    TestDefinition test = tests.get(key().test());
    SiPrefixes.Scale scale = SiPrefixes.ofAxis(from, to, test.units());
    double factor = scale.factor();

    SpecLimits spec = key().showsResiduals() ? SpecLimits.NONE : test.limitsOn(key().wafer());
    ObjectNode node = Json.object().put("test", test.name()).put("rule", key().rule().word());
    node.put("unit", scale.unit()).put("residuals", key().showsResiduals());
    node.set("range", scaled(factor, from, to));
    node.set("spec", scaled(factor, spec.low(), spec.high()));
    ObjectNode limits = node.putObject("limits");
    request
        .limits()
        .forEach(limit -> limits.set(limit.site(), scaled(factor, limit.band().ends())));
    node.set("bins", Json.MAPPER.valueToTree(bySite));
    node.set(
        "others", Json.MAPPER.valueToTree(IntStream.of(others).sum() == 0 ? new int[0] : others));
    int digits = Numbers.digitsToTell(map.low(), map.high());
    node.putArray("ends")
        .add(SiPrefixes.write(map.low(), digits, test.units()))
        .add(SiPrefixes.write(map.high(), digits, test.units()));
    return node.put("levels", map.levels());
  }

  private static ArrayNode scaled(double factor, double... values) {
    return Json.numbers(
        DoubleStream.of(values).map(at -> Rounding.significant(at * factor, 9)).toArray());
  }
}
