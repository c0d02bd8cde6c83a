package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadArguments;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real Delta tables, with and without deletion vectors. */
class DeltaIT {
  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = TableSpark.start();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static RawDies parts(Path table) throws IOException {
    Warnings warnings = new Warnings();
    List<InputFile> files =
        InputFiles.list(List.of(table.toString()), HadoopSettings.of(spark), warnings);
    RawDies lot = LotReader.parts(spark, files, ReadArguments.parse(Map.of()), warnings);
    assertThat(warnings.list()).isEmpty();
    return lot;
  }

  private static List<String> fingerprints(RawDies lot) {
    return lot.origins().stream().map(RawDies.Origin::fingerprint).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsAndFitsOnlyTheLiveRows(boolean deletionVectors) throws IOException {
    Path table = folder.resolve("all lots/table");
    Dataset<Row> sample = TestSpark.sampleLot().where("wafer <= 3");
    Dataset<Row> lot = sample.drop(Arrays.copyOfRange(Lots.tests(sample), 6, 48));
    lot.write()
        .format("delta")
        .option("delta.enableDeletionVectors", deletionVectors)
        .partitionBy("wafer")
        .save(table.toString());
    RawDies before = parts(table);
    spark.sql("delete from delta.`" + table + "` where x = 5");
    assertThat(fingerprints(parts(table))).doesNotContainAnyElementsOf(fingerprints(before));
    spark.sql("update delta.`" + table + "` set label = 1 where y = 7 and wafer = 2");
    Dataset<Row> live = spark.read().format("delta").load(table.toString());
    long dies = lot.where("x <> 5").count();

    assertThat(before.table().count()).as("the version that was read").isEqualTo(1800);
    assertThat(TestSpark.sorted(Lots.read(spark, table.getParent().toString())))
        .hasSize((int) dies)
        .isEqualTo(TestSpark.sorted(live));
    String oneWafer = deletionVectors ? "/*=2/*.parquet" : "/wafer=2";
    assertThat(Lots.read(spark, table + oneWafer).count()).isEqualTo(dies / 3);

    CicClassifier classifier = new CicClassifier().setInputCols(Lots.tests(lot));
    Dataset<Row> filtered = live.where("x > 3");
    assertThat(classifier.fit(filtered).toJson())
        .isEqualTo(
            classifier
                .fit(spark.createDataFrame(filtered.collectAsList(), live.schema()))
                .toJson());

    // Retests need each row's file and number.
    lot.where("x = 6").write().format("delta").mode("append").save(table.toString());
    assertThat(Lots.read(spark, table.toString()).count()).isEqualTo(dies);
    assertThat(Cli.ok("inspect", table)).contains("A table has several tests of");
    assertThat(parts(table).table().select(RawDies.FILE).first().getString(0)).startsWith("file:");
    assertThat(Cli.refused("import", table, "--out", folder.resolve("copy"))).contains("Parquet");
  }
}
