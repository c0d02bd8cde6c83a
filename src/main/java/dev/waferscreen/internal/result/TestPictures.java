package dev.waferscreen.internal.result;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.outlier.Outliers;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.report.TestPicture;
import dev.waferscreen.internal.report.TestView;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;

/** A second look at the measurements, for the few tests and wafers that the page draws. */
public final class TestPictures {
  private TestPictures() {}

  public static List<TestPicture> of(Outliers outliers, List<TestView> views) {
    if (views.isEmpty()) {
      return List.of();
    }
    List<Integer> tests =
        views.stream().map(view -> view.key().test()).distinct().sorted().toList();
    List<String> names = tests.stream().map(test -> outliers.tests().get(test).name()).toList();
    Map<String, List<TestView>> byGroup =
        views.stream().collect(Collectors.groupingBy(view -> view.key().group()));
    JavaRDD<List<TestPicture>> pictures =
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
    return PassInput.of(pictures).list().stream().flatMap(List::stream).toList();
  }

  private static List<TestPicture> draw(
      GroupValues group, List<TestView> views, List<Integer> tests) {
    return views.stream()
        .map(
            view ->
                TestPicture.of(
                    view, group.of(Collections.binarySearch(tests, view.key().test())), group))
        .toList();
  }
}
