package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Manual;
import dev.waferscreen.testing.Program;
import dev.waferscreen.testing.TestSpark;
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
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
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
  private static Path asFiles(Path folder, String table) {
    Path files = folder.resolve(table);
    spark.table(table).coalesce(1).write().parquet(files.toString());
    return files;
  }

  /** Each command gives on the table what it gives on a file of the live rows. */
  @Nested
  @ParameterizedClass
  @ValueSource(strings = {"iceberg", "delta"})
  class ATableWithDeletedAndUpdatedRows {
    private static final String FIT = "fit --method weighted --max-cics 4";

    private static String name;
    private static String table;
    private static Path files;
    private static Path model;

    @Parameter String format;

    @BeforeParameterizedClassInvocation
    static void changeAndFit(String format, @TempDir Path here) {
      name = create(format, "PARTITIONED BY (wafer) AS SELECT * FROM sample");
      spark.sql("DELETE FROM " + name + " WHERE x = 5");
      spark.sql("UPDATE " + name + " SET label = 1 WHERE y = 7 AND wafer = 2");
      table = "table:" + name;
      files = asFiles(here, name);
      model = here.resolve("model");
      Cli.ok(FIT, table, "--out", model);
    }

    private void assertSameAsOnFiles(Object... command) {
      Result ofTable = Result.local(folder.resolve("of-table"), Cli.words(command), table);
      ofTable.assertEquals(Result.local(folder.resolve("of-files"), Cli.words(command), files));
    }

    @Test
    void runGivesTheSameResultWithInkMaps() {
      assertSameAsOnFiles("run --max-cics 4 --top 3", ClusterLots.INK);
      assertThat(folder.resolve("of-table/ink").toFile().list()).hasSize(4);
    }

    @Test
    void rankGivesTheSameResult() {
      assertSameAsOnFiles("rank --method paper --top 3");
    }

    @Test
    void screenGivesTheSameResult() {
      assertSameAsOnFiles("screen");
    }

    @Test
    void scoreGivesTheSameResult() {
      assertSameAsOnFiles("score --model", model);
    }

    @Test
    void fitGivesTheSameCics() {
      Cli.ok(FIT, files, "--out", folder.resolve("of-files"));

      assertThat(model.resolve("cics.csv"))
          .hasSameTextualContentAs(folder.resolve("of-files/cics.csv"));
    }

    @Test
    void inspectCountsItsLotsAndWafers() {
      assertThat(Cli.ok("inspect", table)).contains("1 table with 1 lot, 4 wafers");
    }

    @Test
    void importCopiesTheLiveRows() {
      Path imported = folder.resolve("imported");

      Cli.ok("import", table, "--out", imported);

      Dataset<Row> live = spark.table(name);
      assertThat(TestSpark.sorted(Lots.read(spark, imported.toString()), live.columns()))
          .isEqualTo(TestSpark.sorted(live));
    }
  }

  @Nested
  class ATableWithoutLabels {
    private static String table;
    private static Path files;

    @BeforeAll
    static void write(@TempDir Path here) {
      String name = create("iceberg", "AS SELECT * FROM sample");
      spark.sql("ALTER TABLE " + name + " DROP COLUMN label");
      table = "table:" + name;
      files = asFiles(here, name);
    }

    @Test
    void takesItsLabelsFromAnotherTable() {
      String labels = create("delta", "AS SELECT lot, wafer, x, y, label FROM sample");
      String run = "run --method paper --top 3";

      Result ofTables =
          Result.local(folder.resolve("of-tables"), run, table, "--labels table:" + labels);

      ofTables.assertEquals(
          Result.local(
              folder.resolve("of-files"), run, files, "--labels", asFiles(folder, labels)));
    }

    @Test
    void servesAsAReference() {
      Result ofTables =
          Result.local(folder.resolve("of-tables"), "screen", table, "--reference", table);

      ofTables.assertEquals(
          Result.local(folder.resolve("of-files"), "screen", files, "--reference", files));
    }
  }

  @Nested
  @ParameterizedClass
  @ValueSource(strings = {"iceberg", "delta", "parquet"})
  class ATableThatIsOverwrittenAfterReadingBegan {
    private static String name;
    private static Dataset<Row> lot;
    private static Dataset<Row> source;

    @Parameter String format;

    @BeforeParameterizedClassInvocation
    static void readAndOverwrite(String format) {
      name = create(format, "AS " + THREE_DIES);
      lot = Lots.read(spark, "table:" + name);
      source = spark.read().format("waferscreen").load("table:" + name);
      spark.sql("INSERT OVERWRITE " + name + " VALUES (2, 0, 0, 9, 9)");
    }

    @Test
    void keepsItsOldRowsInALot() {
      assertThat(TestSpark.sorted(lot, "wafer", "leak")).containsExactly("1,0.0", "1,1.0", "1,2.0");
    }

    @Test
    void keepsItsOldRowsInTheDataSource() {
      assertThat(TestSpark.sorted(source, "wafer", "leak"))
          .containsExactly("1,0.0", "1,1.0", "1,2.0");
    }

    @Test
    void givesItsNewRowsToALaterRead() {
      assertThat(read(name, "wafer", "leak")).containsExactly("2,9.0");
    }

    @Test
    void isCopiedOnlyIfItHasNoSnapshots() {
      boolean copied = lot.queryExecution().analyzed().toString().contains("LogicalRDD");

      assertThat(copied).isEqualTo(format.equals("parquet"));
    }
  }

  /**
   * One of three dies reads 1 at first, and 10 to 50 in five later commits. Random names put the
   * files of six commits in their order once in 720 times.
   */
  @Nested
  @ParameterizedClass
  @ValueSource(strings = {"iceberg", "delta"})
  @TestMethodOrder(MethodOrderer.OrderAnnotation.class)
  class RetestsInLaterCommits {
    private static String name;

    @Parameter String format;

    @BeforeParameterizedClassInvocation
    static void commit(String format) {
      name = create(format, "AS " + THREE_DIES);
      for (int commit = 1; commit <= 5; commit++) {
        spark.sql("INSERT INTO %s VALUES (1, 1, 0, %d, 7)".formatted(name, 10 * commit));
      }
    }

    private static List<String> leak(Map<String, String> options) {
      return TestSpark.sorted(Lots.read(spark, options, "table:" + name), "leak");
    }

    @Test
    void areRefusedUnlessTheUserVouchesForTheOrderOfCommits() {
      assertThat(Cli.refused("inspect table:" + name))
          .contains("which test of 1 die in table:", name);
    }

    @Test
    void areCountedOnceTheUserVouches() {
      assertThat(Cli.ok("inspect --repeats retests table:" + name))
          .contains("several tests of 1 die");
    }

    @Test
    void giveTheLastCommitsTest() {
      assertThat(leak(Map.of("repeats", "retests"))).containsExactly("0.0", "2.0", "50.0");
    }

    @Test
    void giveTheFirstCommitsTestOnRequest() {
      assertThat(leak(Map.of("repeats", "retests", "retest", "first")))
          .containsExactly("0.0", "1.0", "2.0");
    }

    /** This is the last test, since it changes the table. */
    @Test
    @Order(Integer.MAX_VALUE)
    void keepTheirOrderWhenAColumnIsAdded() {
      spark.sql("ALTER TABLE " + name + " ADD COLUMN a string");

      assertThat(leak(Map.of("repeats", "retests"))).containsExactly("0.0", "2.0", "50.0");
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

  /** Nine parts without a wafer or a place. */
  private static String parts() {
    spark.sql(
        "CREATE OR REPLACE TEMPORARY VIEW parts AS SELECT 'L' lot, id part_id, id / 2 leak FROM"
            + " range(9)");
    return "table:parts";
  }

  @Test
  void diesThatASecondImportCouldNotFindAgainAreRefused() {
    assertThat(Cli.refused("import", parts(), "--out", folder.resolve("lots")))
        .contains("would add them again");
  }

  @Test
  void aSecondImportFindsDiesAgainByTheirPartIds() {
    Path lots = folder.resolve("lots");
    List<String> command = Cli.words("import", parts(), "--part-id-column part_id --out", lots);

    Cli.ok(command);
    Cli.ok(command);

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

  /** The schema that is read from a table of dies whose tests had units. */
  private static String schemaThrough(String format) {
    spark.table("sample").limit(3).createOrReplaceTempView("few");
    assertThat(spark.table("few").schema().json()).contains("units");
    return Lots.read(spark, "table:" + create(format, "AS SELECT * FROM few")).schema().json();
  }

  @Test
  void deltaKeepsUnits() {
    assertThat(schemaThrough("delta")).contains("units");
  }

  @Test
  void icebergDropsUnits() {
    assertThat(schemaThrough("iceberg")).doesNotContain("units");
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
        .assertEquals(
            Result.local(folder.resolve("files"), "screen", asFiles(folder, "lake.sort.lots")));
  }
}
