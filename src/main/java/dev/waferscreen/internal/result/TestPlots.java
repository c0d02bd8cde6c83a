package dev.waferscreen.internal.result;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.outlier.Outliers;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.report.picture.PlotRequest;
import dev.waferscreen.internal.report.picture.TestPlot;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;

/** Reads the measurements a second time, for the few tests and wafers that the page draws. */
public final class TestPlots {
  private TestPlots() {}

  public static List<TestPlot> of(Outliers outliers, List<PlotRequest> requests) {
    if (requests.isEmpty()) {
      return List.of();
    }
    List<Integer> tests =
        requests.stream().map(plot -> plot.key().test()).distinct().sorted().toList();
    List<String> names = tests.stream().map(test -> outliers.tests().get(test).name()).toList();
    Map<String, List<PlotRequest>> byGroup =
        requests.stream().collect(Collectors.groupingBy(plot -> plot.key().group()));
    JavaRDD<List<TestPlot>> plots =
        outliers
            .groups()
            .only(byGroup.keySet(), TestColumns.inColumns(outliers.dies().table().schema(), names))
            .map(
                col(Outliers.ID),
                wafers ->
                    draw(
                        new GroupValues(wafers),
                        byGroup.getOrDefault(wafers.name(), List.of()),
                        tests));
    return PassInput.of(plots).list().stream().flatMap(List::stream).toList();
  }

  /** The group has the values of only these {@code tests}. */
  private static List<TestPlot> draw(
      GroupValues group, List<PlotRequest> requests, List<Integer> tests) {
    return requests.stream()
        .map(plot -> TestPlot.of(plot, group.of(tests.indexOf(plot.key().test())), group))
        .toList();
  }
}
