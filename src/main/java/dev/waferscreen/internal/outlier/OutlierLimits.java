package dev.waferscreen.internal.outlier;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.budget.RealLimits;
import dev.waferscreen.internal.outlier.fit.Yardstick;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** Every wafer's limits as a table. */
public final class OutlierLimits {
  private static final String SCHEMA =
      "lot string, wafer string, site string, rule string, test string, units string, sigmas"
          + " double, low double, high double, gaps array<struct<low: double, high: double>>";

  private OutlierLimits() {}

  public static Dataset<Row> of(Outliers outliers) {
    JavaRDD<Row> rows =
        outliers
            .judged()
            .flatMap(
                group ->
                    group
                        .limits()
                        .all()
                        .map(limit -> row(limit, group.tests().get(limit.test())))
                        .toList()
                        .iterator());
    return outliers.dies().table().sparkSession().createDataFrame(rows, StructType.fromDDL(SCHEMA));
  }

  private static Row row(RealLimits.Limit limit, TestDefinition test) {
    List<String> key = KeyText.values(limit.wafer());
    Yardstick.Band band = limit.band();
    return RowFactory.create(
        key.get(0),
        key.get(1),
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
