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
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A real Delta table of three wafers, with and without deletion vectors. It is written, some of its
 * dies are deleted, and others are updated.
 */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class DeltaIT {
  private static SparkSession spark;
  private static Path table;
  private static Dataset<Row> written;
  private static long liveDies;
  private static RawDies beforeTheDelete;
  private static RawDies afterTheDelete;

  @Parameter boolean deletionVectors;

  @BeforeAll
  static void start() {
    spark = TableSpark.start();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @BeforeParameterizedClassInvocation
  static void writeAndChange(boolean deletionVectors, @TempDir Path folder) throws IOException {
    table = folder.resolve("all lots/table");
    Dataset<Row> sample = TestSpark.sampleLot().where("wafer <= 3");
    written = sample.drop(Arrays.copyOfRange(Lots.tests(sample), 6, 48));
    written
        .write()
        .format("delta")
        .option("delta.enableDeletionVectors", deletionVectors)
        .partitionBy("wafer")
        .save(table.toString());
    beforeTheDelete = parts();
    spark.sql("delete from delta.`" + table + "` where x = 5");
    afterTheDelete = parts();
    spark.sql("update delta.`" + table + "` set label = 1 where y = 7 and wafer = 2");
    liveDies = written.where("x <> 5").count();
  }

  private static Dataset<Row> live() {
    return spark.read().format("delta").load(table.toString());
  }

  private static RawDies parts() throws IOException {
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

  @Test
  void aDeleteChangesTheFingerprints() {
    assertThat(fingerprints(afterTheDelete))
        .doesNotContainAnyElementsOf(fingerprints(beforeTheDelete));
  }

  @Test
  void aLotStaysAtTheVersionThatWasRead() {
    assertThat(beforeTheDelete.table().count()).isEqualTo(1800);
  }

  @Test
  void aFolderAboveTheTableGivesOnlyTheLiveRows() {
    assertThat(TestSpark.sorted(Lots.read(spark, table.getParent().toString())))
        .hasSize((int) liveDies)
        .isEqualTo(TestSpark.sorted(live()));
  }

  @Test
  void aPathToOneWaferGivesOnlyItsLiveRows() {
    String oneWafer = deletionVectors ? "/*=2/*.parquet" : "/wafer=2";

    assertThat(Lots.read(spark, table + oneWafer).count()).isEqualTo(liveDies / 3);
  }

  @Test
  void aStageFitsOnlyTheLiveRows() {
    CicClassifier classifier = new CicClassifier().setInputCols(Lots.tests(written));
    Dataset<Row> filtered = live().where("x > 3");
    Dataset<Row> copy = spark.createDataFrame(filtered.collectAsList(), filtered.schema());

    assertThat(classifier.fit(filtered).toJson()).isEqualTo(classifier.fit(copy).toJson());
  }

  /** JUnit runs a nested class after the tests around it, so those never see these rows. */
  @Nested
  class AfterSomeDiesAreAppendedAgain {
    @BeforeAll
    static void append() {
      written.where("x = 6").write().format("delta").mode("append").save(table.toString());
    }

    @Test
    void eachDieIsReadOnce() {
      assertThat(Lots.read(spark, table.toString()).count()).isEqualTo(liveDies);
    }

    @Test
    void inspectWarnsOfTheRetests() {
      assertThat(Cli.ok("inspect", table)).contains("A table has several tests of");
    }

    /** Retests are ordered by each row's file and number. */
    @Test
    void aRowKnowsItsFile() throws IOException {
      assertThat(parts().table().select(RawDies.FILE).first().getString(0)).startsWith("file:");
    }

    @Test
    void anImportIsRefused(@TempDir Path folder) {
      assertThat(Cli.refused("import", table, "--out", folder.resolve("copy"))).contains("Parquet");
    }
  }
}
