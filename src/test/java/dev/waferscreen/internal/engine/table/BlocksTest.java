package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.engine.scan.ColumnarScans;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.options.ReadArguments;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlocksTest {
  private static final Comparator<List<Double>> BY_ID = Comparator.comparing(die -> die.get(0));

  @TempDir Path folder;
  private final SparkSession spark = TestSpark.session();

  /** Each die's id and then its values, as the kernels get them, in the order of the ids. */
  private static List<List<Double>> fed(Dataset<Row> table, List<String> tests) {
    DieTable dies =
        new DieTable(table, TestColumns.inColumns(table.schema(), tests), DieKey.of(List.of()))
            .unsplit();
    int width = tests.size();
    return Blocks.of(dies, tests, col("id"), lit(""))
        .map(
            block -> {
              double[][] values = block.rows(block.dies(die -> true), width);
              return IntStream.range(0, block.size())
                  .mapToObj(die -> ArrayUtils.insert(0, values[die], (double) block.number(die)))
                  .map(row -> DoubleStream.of(row).boxed().toList())
                  .toList();
            })
        .list()
        .stream()
        .flatMap(List::stream)
        .sorted(BY_ID)
        .toList();
  }

  /** The same as {@link #fed}, from Spark's own rows. */
  private static List<List<Double>> collected(Dataset<Row> table, List<String> tests) {
    String[] columns =
        Stream.concat(Stream.of("id"), tests.stream())
            .map(name -> "coalesce(double(" + name + "), double('NaN'))")
            .toArray(String[]::new);
    return table.selectExpr(columns).collectAsList().stream()
        .map(row -> IntStream.range(0, row.size()).mapToObj(row::getDouble).toList())
        .sorted(BY_ID)
        .toList();
  }

  @Test
  void everyPathFeedsTheValuesThatSparkItselfGives() {
    String files = folder.resolve("files").toString();
    spark
        .range(0, 10_000, 1, 3)
        .selectExpr(
            "id",
            "id % 2 half",
            "cast(rand(1) as float) a",
            "if(id % 7 = 0, null, rand(2)) b",
            "cast(id as short) c",
            "cast(id / 8 as decimal(9, 3)) d",
            "if(id % 5 = 0, null, cast(id as float)) e")
        .write()
        .option("parquet.block.size", 4096)
        .partitionBy("half")
        .parquet(files);
    Dataset<Row> table = spark.read().parquet(files);
    Dataset<Row> twice = spark.range(0, 5000).selectExpr("cast(id / 2 as long) * 3 id");
    List<Dataset<Row>> frames =
        List.of(
            table,
            table.where("a > 0.5"),
            table.where("id < 2000"),
            table.where("half = 1"),
            table.withColumn("a", col("a").plus(1)),
            table.selectExpr("id", "a b", "b a", "c", "d", "e", "half"),
            table.join(twice, "id"),
            table.join(twice, new String[] {"id"}, "right"),
            table.join(twice.hint("broadcast"), new String[] {"id"}, "left"),
            twice.join(table, "id"),
            table.select("id").hint("broadcast").join(table, "id"),
            table.where("id in (select max(id) from range(9))"),
            table.sample(true, 1.5, 1),
            table.union(table),
            table.where("id > 10").withColumn("text", lit("t")).repartition(3).cache());
    try {
      for (Dataset<Row> frame : frames) {
        for (List<String> tests : List.of(List.of("e", "c", "b", "a", "half"), List.of("d", "a"))) {
          assertThat(fed(frame, tests)).isEqualTo(collected(frame, tests));
        }
      }
    } finally {
      spark.catalog().clearCache();
    }
  }

  @Test
  void aTableJoinedWithItselfGivesTheRowPathsModel() {
    List<String> models = new ArrayList<>();
    for (Dataset<Row> lot : List.of(TestSpark.sampleLot(), sampleLotAsRows())) {
      Dataset<Row> first = lot.where("wafer = 1").select("x", "y").hint("broadcast");
      CicClassifier classifier =
          new CicClassifier().setInputCols(Arrays.copyOf(Lots.tests(lot), 8));
      models.add(classifier.fit(first.join(lot, new String[] {"x", "y"})).toJson());
    }

    assertThat(models.get(0)).isEqualTo(models.get(1));
  }

  @Test
  void aLotTableIsReadAsBatches() throws IOException {
    Path table = folder.resolve("table");
    Path csv = folder.resolve("a.csv");
    Files.writeString(
        csv,
        """
        lot,wafer,x,y,label,v
        A,1,1,1,0,0.5
        A,1,1,2,1,1.5
        A,1,2,2,0,2.5
        """);
    Cli.ok("import", csv, "--out", table);

    assertThreeDiesInBatches(table.toString(), 1.5, 2.5);
  }

  @Test
  void aLotWithARetestIsReadAsBatchesWithoutTheFirstTest() throws IOException {
    String lot = folder.resolve("lot").toString();
    TestSpark.table(
            "lot string, wafer int, x int, y int, label int, v double",
            RowFactory.create("A", 1, 1, 1, 0, 0.5),
            RowFactory.create("A", 1, 1, 2, 1, 1.5),
            RowFactory.create("A", 1, 2, 2, 0, 2.5),
            RowFactory.create("A", 1, 1, 2, 0, 3.5))
        .coalesce(1)
        .write()
        .parquet(lot);

    assertThreeDiesInBatches(lot, 3.5, 2.5);
  }

  /** Takes the values of v that are expected at x = 1 and at x = 2, in the row y = 2. */
  private void assertThreeDiesInBatches(String lot, double first, double second)
      throws IOException {
    List<InputFile> files = InputFiles.list(List.of(lot), HadoopSettings.of(spark), new Warnings());
    ReadOptions options = ReadArguments.parse(Map.of());
    Dataset<Row> ofCommands = LotReader.read(spark, files, options, new Warnings()).rows().table();
    assertThat(ofCommands.count()).isEqualTo(3);
    assertThat(List.of(ofCommands, ofCommands.where("x > 1"), Lots.read(spark, lot)))
        .allMatch(dies -> ColumnarPath.serves(dies, "v"));
    Dataset<Row> secondRow = ofCommands.where("y = 2").withColumn("id", col("x"));
    assertThat(fed(secondRow, List.of("v")))
        .containsExactly(List.of(1.0, first), List.of(2.0, second));
  }

  private Dataset<Row> sampleLotAsRows() {
    SparkSession rowsOnly = spark.newSession();
    rowsOnly.conf().set(ColumnarScans.COLUMNAR, false);
    return rowsOnly.read().parquet("data-samples/lot");
  }

  @Test
  void aScanIsReadAsBatchesThroughFiltersSamplesAndBroadcastJoins() {
    Dataset<Row> lot = TestSpark.sampleLot();
    Dataset<Row> lots = functions.broadcast(sampleLotAsRows().select("lot").distinct());
    assertThat(List.of(lot, lot.where("x > 3"), lot.sample(0.5), lot.join(lots, "lot")))
        .allMatch(ColumnarPath::serves);
  }

  @Test
  void aCacheIsReadAsBatches() {
    Dataset<Row> cached = TestSpark.sampleLot().limit(9).cache();
    assertThat(ColumnarPath.serves(cached)).isTrue();
    cached.unpersist();
  }

  @Test
  void rowsAreReadOnRequestOrAfterAShuffleOrAComputation() {
    Dataset<Row> lot = TestSpark.sampleLot();
    assertThat(
            List.of(sampleLotAsRows(), lot.repartition(2), lot.withColumn("y", col("y").plus(1))))
        .noneMatch(ColumnarPath::serves);
  }

  @Test
  void rowsAndBatchesGiveTheSameModel() {
    Dataset<Row> lot = TestSpark.sampleLot();
    CicClassifier classifier = new CicClassifier().setInputCols(Lots.tests(lot));
    assertThat(classifier.fit(sampleLotAsRows()).toJson()).isEqualTo(classifier.fit(lot).toJson());
  }

  @Test
  void readingBatchesLeavesTheSessionsLimitOfFieldsAlone() {
    assertThat(ColumnarPath.serves(TestSpark.sampleLot())).isTrue();
    assertThat(spark.conf().get("spark.sql.codegen.maxFields")).isEqualTo("100");
  }
}
