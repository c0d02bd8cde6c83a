package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Manual;
import dev.waferscreen.testing.Program;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.iceberg.spark.SparkCatalog;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs such as {@code table:db.lots}, in real Iceberg and Delta catalogs. */
class CatalogIT {
  private static final String THREE_DIES =
      "SELECT 1 wafer, int(id) x, 0 y, double(id) leak, 7d freq FROM range(0, 3, 1, 1)";
  private static final AtomicInteger TABLES = new AtomicInteger();

  @TempDir static Path warehouse;
  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = TableSpark.start();
    spark.conf().set("spark.sql.catalog.lake", SparkCatalog.class.getName());
    spark.conf().set("spark.sql.catalog.lake.type", "hadoop");
    spark.conf().set("spark.sql.catalog.lake.warehouse", lake().toString());
    spark.sql("CREATE DATABASE sort LOCATION '" + warehouse.resolve("own") + "'");
    Dataset<Row> sample = TestSpark.sampleLot().where("wafer <= 4");
    sample
        .drop(Arrays.copyOfRange(Lots.tests(sample), 8, 48))
        .selectExpr("*", "if(pmod(hash(wafer, x, y), 13) = 0, 5, 1) hard_bin")
        .createOrReplaceTempView("sample");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Path lake() {
    return warehouse.resolve("the lake");
  }

  /** The name of a new table. Iceberg's lie in a catalog of their own, and the rest in Spark's. */
  private static String create(String format, String rest) {
    String name = (format.equals("iceberg") ? "lake." : "") + "sort.t" + TABLES.incrementAndGet();
    spark.sql("CREATE TABLE " + name + " USING " + format + " " + rest);
    return name;
  }

  private static List<String> read(String table, String... columns) {
    return TestSpark.sorted(Lots.read(spark, "table:" + table), columns);
  }

  /** The same rows in one Parquet file. */
  private Path asFiles(String table) {
    Path files = folder.resolve(table);
    spark.table(table).coalesce(1).write().parquet(files.toString());
    return files;
  }

  @ParameterizedTest
  @ValueSource(strings = {"iceberg", "delta"})
  void everyCommandGivesWhatItGivesOnTheLiveRowsInFiles(String format) throws IOException {
    String name = create(format, "PARTITIONED BY (wafer) AS SELECT * FROM sample");
    spark.sql("DELETE FROM " + name + " WHERE x = 5");
    spark.sql("UPDATE " + name + " SET label = 1 WHERE y = 7 AND wafer = 2");
    String table = "table:" + name;
    Path files = asFiles(name);
    Path model = folder.resolve("model");
    Cli.ok("fit", table, "--method weighted --max-cics 4 --out", model);

    for (String command :
        List.of(
            "run --max-cics 4 --top 3 " + ClusterLots.INK,
            "rank --method paper --top 3",
            "screen",
            "score --model " + model)) {
      String word = command.replaceFirst(" .*", "");
      Result ofTable = Result.local(folder.resolve(word), command, table);
      ofTable.assertEquals(Result.local(folder.resolve(word + "-files"), command, files));
    }
    assertThat(folder.resolve("run/ink").toFile().list()).hasSize(4);
    Cli.ok("fit", files, "--method weighted --max-cics 4 --out", folder.resolve("of-files"));
    assertThat(model.resolve("cics.csv"))
        .hasSameTextualContentAs(folder.resolve("of-files/cics.csv"));
    assertThat(Cli.ok("inspect", table)).contains("1 table with 1 lot, 4 wafers");
    Cli.ok("import", table, "--out", folder.resolve("imported"));
    String[] columns = spark.table(name).columns();
    assertThat(TestSpark.sorted(Lots.read(spark, folder.resolve("imported").toString()), columns))
        .isEqualTo(TestSpark.sorted(spark.table(name)));
  }

  @Test
  void labelsAndReferenceLotsMayBeTablesToo() throws IOException {
    String tests = create("iceberg", "AS SELECT * FROM sample");
    spark.sql("ALTER TABLE " + tests + " DROP COLUMN label");
    String labels = create("delta", "AS SELECT lot, wafer, x, y, label FROM sample");
    String run = "run --method paper --top 3";

    Result joined =
        Result.local(folder.resolve("a"), run, "table:" + tests, "--labels table:" + labels);
    Result screened =
        Result.local(folder.resolve("b"), "screen table:" + tests, "--reference table:" + tests);

    Path files = asFiles(tests);
    joined.assertEquals(Result.local(folder.resolve("c"), run, files, "--labels", asFiles(labels)));
    screened.assertEquals(Result.local(folder.resolve("d"), "screen", files, "--reference", files));
  }

  @ParameterizedTest
  @ValueSource(strings = {"iceberg", "delta", "parquet"})
  void whatIsWrittenAfterReadingBeganIsNotSeen(String format) {
    String name = create(format, "AS " + THREE_DIES);
    Dataset<Row> lot = Lots.read(spark, "table:" + name);
    Dataset<Row> source = spark.read().format("waferscreen").load("table:" + name);

    spark.sql("INSERT OVERWRITE " + name + " VALUES (2, 0, 0, 9, 9)");

    assertThat(TestSpark.sorted(lot, "wafer", "leak"))
        .containsExactly("1,0.0", "1,1.0", "1,2.0")
        .isEqualTo(TestSpark.sorted(source, "wafer", "leak"));
    assertThat(read(name, "wafer", "leak")).containsExactly("2,9.0");
    assertThat(lot.queryExecution().analyzed().toString().contains("LogicalRDD"))
        .as("only a table without snapshots is copied")
        .isEqualTo(format.equals("parquet"));
  }

  /** Random names put the files of six commits in their order once in 720 times. */
  @ParameterizedTest
  @ValueSource(strings = {"iceberg", "delta"})
  void retestsAreRefusedUnlessTheUserVouchesForTheOrderOfCommits(String format) {
    String name = create(format, "AS " + THREE_DIES);
    for (int commit = 1; commit <= 5; commit++) {
      spark.sql("INSERT INTO %s VALUES (1, 1, 0, %d, 7)".formatted(name, 10 * commit));
    }
    String table = "table:" + name;
    Map<String, String> first = Map.of("repeats", "retests", "retest", "first");

    assertThat(Cli.refused("inspect", table)).contains("which test of 1 die in table:", name);
    assertThat(Cli.ok("inspect --repeats retests", table)).contains("several tests of 1 die");
    assertThat(TestSpark.sorted(Lots.read(spark, first, table), "leak"))
        .containsExactly("0.0", "1.0", "2.0");
    for (String added : List.of("a", "b")) {
      assertThat(TestSpark.sorted(Lots.read(spark, Map.of("repeats", "retests"), table), "leak"))
          .containsExactly("0.0", "2.0", "50.0");
      spark.sql("ALTER TABLE " + name + " ADD COLUMN " + added + " string");
    }
  }

  @Test
  void eachImportIsTheLatestTestOfItsDiesAndDeletesNone() {
    String name =
        create("iceberg", "TBLPROPERTIES ('write.delete.mode' = 'merge-on-read') AS " + THREE_DIES);
    Path lots = folder.resolve("lots");
    List<Object> again = List.of("import", "table:" + name, "--repeats", "retests", "--out", lots);
    spark.sql("INSERT INTO " + name + " VALUES (1, 1, 0, 50, 7)");
    Cli.ok(again);

    spark.sql("DELETE FROM " + name + " WHERE x = 2");
    spark.sql("INSERT INTO " + name + " VALUES (2, 0, 0, 60, 7)");
    Cli.ok(again);

    assertThat(TestSpark.sorted(Lots.read(spark, lots.toString()), "wafer", "x", "leak"))
        .containsExactly("1,0,0.0", "1,1,50.0", "1,2,2.0", "2,0,60.0");
  }

  @Test
  void diesThatASecondImportCouldNotFindAgainAreRefused() {
    spark.sql(
        "CREATE TEMPORARY VIEW parts AS SELECT 'L' lot, id part_id, id / 2 leak FROM range(9)");
    Path lots = folder.resolve("lots");

    assertThat(Cli.refused("import table:parts --out", lots)).contains("would add them again");
    for (int time = 0; time < 2; time++) {
      Cli.ok("import table:parts --part-id-column part_id --out", lots);
    }

    assertThat(spark.read().parquet(lots.toString()).count()).isEqualTo(9);
  }

  @Test
  void scoreKnowsTheDiesOfTheFitInAViewThatHasGrown() {
    String view = "CREATE OR REPLACE TEMPORARY VIEW growing AS SELECT * FROM nameless WHERE ";
    Dataset<Row> sample = spark.table("sample");
    sample
        .drop("lot", "wafer", "y", "part_id")
        .withColumnRenamed("x", "week")
        .createOrReplaceTempView("nameless");
    Path model = folder.resolve("model");
    spark.sql(view + "week between 4 and 12");
    Cli.ok("fit table:growing --method paper --exclude week --out", model);

    spark.sql(view + "week <= 12");
    String grown = Cli.ok("score table:growing --model", model, "--out", folder.resolve("grown"));
    spark.sql(view + "week > 12");
    String next = Cli.ok("score table:growing --model", model, "--out", folder.resolve("next"));

    assertThat(grown).contains("The model was fitted or tuned on some");
    assertThat(next).doesNotContain("The model was fitted or tuned on some");
  }

  @Test
  void anIcebergTableHasItsColumnsOfToday() {
    assertThat(Lots.read(spark, "table:" + withChangedColumns()).columns())
        .containsExactly("wafer", "x", "y", "idd");
  }

  private static String withChangedColumns() {
    String name = create("iceberg", "AS " + THREE_DIES);
    spark.sql("ALTER TABLE " + name + " RENAME COLUMN leak TO idd");
    spark.sql("ALTER TABLE " + name + " DROP COLUMN freq");
    return name;
  }

  @Test
  void anEarlierSnapshotOfAnIcebergTableMayBeNamed() {
    String name = withChangedColumns();
    long first = spark.table(name + ".snapshots").first().getAs("snapshot_id");
    spark.sql("DELETE FROM " + name + " WHERE x > 0");

    assertThat(read(name, "x")).containsExactly("0");
    assertThat(read(name + ".snapshot_id_" + first, "x")).containsExactly("0", "1", "2");
  }

  @Test
  void aViewIsReadLikeATable() {
    String name = create("delta", "AS " + THREE_DIES);
    spark.sql("CREATE VIEW sort.inner_dies AS SELECT * FROM " + name + " WHERE x > 0");
    spark.sql("CREATE TEMPORARY VIEW `outer dies` AS SELECT * FROM " + name + " WHERE x = 0");

    assertThat(read("sort.inner_dies", "x")).containsExactly("1", "2");
    assertThat(read("`outer dies`", "x")).containsExactly("0");
  }

  @Test
  void aTableThatIsGivenUnderTwoNamesIsReadOnce() {
    String name = create("delta", "AS " + THREE_DIES);

    JsonNode twice =
        Json.parse(Cli.ok("inspect --format json table:" + name, "table:spark_catalog." + name));
    assertThat(twice.findValue("retests").asInt()).isZero();
    assertThat(twice.findValue("dies").asInt()).isEqualTo(3);
  }

  @Test
  void deltaKeepsUnitsAndLimitsWhichIcebergDrops() {
    spark.table("sample").limit(3).createOrReplaceTempView("few");
    String metadata = spark.table("few").schema().json();

    assertThat(metadata).contains("units");
    assertThat(Lots.read(spark, "table:" + create("delta", "AS SELECT * FROM few")).schema().json())
        .contains("units");
    assertThat(
            Lots.read(spark, "table:" + create("iceberg", "AS SELECT * FROM few")).schema().json())
        .doesNotContain("units");
  }

  @Test
  void anIcebergFolderIsRefusedWithTheWayToNameIt() {
    String name = create("iceberg", "AS " + THREE_DIES);
    Path path = lake().resolve(name.substring("lake.".length()).replace('.', '/'));

    assertThat(Cli.refused("inspect", path)).contains("an Iceberg table", "table:db.lots");
  }

  @Test
  void aMissingTableIsNamed() {
    assertThat(Cli.refused("inspect table:sort.nowhere"))
        .contains("table:sort.nowhere", "cannot be found");
  }

  @Test
  void aMissingCatalogIsAnsweredWithWhatItNeeds() {
    assertThat(Cli.refused("inspect table:sea.sort.lots")).contains("A catalog needs its jar");
  }

  @Test
  void aTableWithoutANameIsRefused() {
    assertThat(Cli.refused("inspect table:")).contains("without a name");
  }

  @Test
  void anEmptyTableIsRefused() {
    String empty = create("iceberg", "AS " + THREE_DIES + " WHERE false");

    assertThat(Cli.refused("inspect table:" + empty)).contains("no live row");
  }

  @Test
  void aNameIsNeverRunAsSql() {
    String name = create("iceberg", "AS " + THREE_DIES);

    assertThat(Cli.refused("inspect", List.of("table:" + name + "; DROP TABLE " + name)))
        .contains("Cannot read");
    assertThat(spark.table(name).count()).isEqualTo(3);
  }

  /** Through the launcher, in a JVM that has Iceberg only from {@code --jars}. */
  @Test
  void theManualsCommandRuns() throws Exception {
    spark.sql("CREATE TABLE lake.sort.lots USING iceberg AS SELECT * FROM sample");
    Path jar =
        Path.of(SparkCatalog.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String command = Manual.block("table:lake").replace("target/", folder + "/");
    Map<String, String> environment =
        Map.of(
            "ICEBERG_JAR", jar.toString(),
            "WAREHOUSE", lake().toString(),
            "WAFERSCREEN_SHARE_CLASSES", "false");

    try (Program job =
        Program.start(SparkLine.CHECKOUT, environment, "bash -c", List.of(command))) {
      job.awaitExit(0);
    }

    Result.of(folder.resolve("outliers"))
        .assertEquals(Result.local(folder.resolve("files"), "screen", asFiles("lake.sort.lots")));
  }
}
