package dev.waferscreen.internal.outlier;

import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.LimitsInUnits;
import dev.waferscreen.internal.outlier.fit.PassBand;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** The output {@code limits/}: a row for each rule, test, wafer and site. */
public final class OutlierLimits {
  private static final String SCHEMA =
      "lot string, wafer string, site string, rule string, test string, units string, sigmas"
          + " double, low double, high double, gaps array<struct<low: double, high: double>>";

  private OutlierLimits() {}

  public static Dataset<Row> of(Outliers outliers) {
    JavaRDD<Row> rows = outliers.budgeted().flatMap(group -> rows(group).iterator());
    return outliers.dies().table().sparkSession().createDataFrame(rows, StructType.fromDDL(SCHEMA));
  }

  private static List<Row> rows(BudgetedGroup group) {
    return group.limits().all().map(limit -> row(limit, group.tests().get(limit.test()))).toList();
  }

  private static Row row(LimitsInUnits.Limit limit, TestDefinition test) {
    WaferKey wafer = WaferKey.of(limit.wafer());
    PassBand band = limit.band();
    return RowFactory.create(
        wafer.lot(),
        wafer.wafer(),
        limit.site(),
        limit.rule().word(),
        test.name(),
        test.units(),
        band.sigmas(),
        band.low(),
        band.high(),
        IntStream.range(0, band.gaps())
            .mapToObj(gap -> RowFactory.create(band.ends()[2 * gap + 1], band.ends()[2 * gap + 2]))
            .toArray(Row[]::new));
  }
}
