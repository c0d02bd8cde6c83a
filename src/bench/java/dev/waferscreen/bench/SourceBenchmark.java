package dev.waferscreen.bench;

import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.WeightedCicClassifier;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Times a fit through the data source against the same through {@code Lots.read}. */
record SourceBenchmark(SimulatedLots lots, Markdown page) {
  private static final String DIRECT = "`Lots.read`";
  private static final String SOURCE = "The data source";

  void run() throws Exception {
    String parquet = lots.of(1_000_000);
    String stdf = StdfBenchmark.file(lots.folder(), 100).toString();
    try (SparkSession spark = BenchSessions.local()) {
      page.table("Seconds", DIRECT, SOURCE, "Times as long");
      race(spark, "`paper`, on 1,000,000 x 500 in Parquet", parquet, SourceBenchmark::paper);
      race(spark, "The same, filtered", parquet, lot -> paper(lot.where("x + y > 3")));
      race(
          spark,
          "`weighted`, on the whole of it",
          parquet,
          lot -> new WeightedCicClassifier().setInputCols(Lots.tests(lot)).fit(lot));
      race(
          spark,
          "`paper`, on 100 MB of STDF",
          stdf,
          lot -> paper(lot.selectExpr("*", "int(hard_bin <> 1) label")));
    }
  }

  private static void paper(Dataset<Row> lot) {
    new CicClassifier().setInputCols(Lots.tests(lot)).fit(lot);
  }

  private void race(SparkSession spark, String title, String path, Consumer<Dataset<Row>> fit)
      throws Exception {
    Race race =
        new Race()
            .add(DIRECT, () -> fit.accept(Lots.read(spark, path)))
            .add(SOURCE, () -> fit.accept(spark.read().format("waferscreen").load(path)))
            .run(1, 3);
    page.row(title, race.seconds(DIRECT), race.seconds(SOURCE), race.ratio(SOURCE, DIRECT));
  }
}
