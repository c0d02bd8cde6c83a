package dev.waferscreen.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.engine.table.ColumnarPath;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.ml.OutlierScreen;
import dev.waferscreen.testing.Manual;
import dev.waferscreen.testing.TestSpark;
import example.ReadSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.Metadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LotSourceTest {
  private static final String STDF = "data-samples/sort.stdf.gz";
  private static final String LOT = "data-samples/lot";
  private static final String MODEL = "src/test/resources/stored/1/paper";

  private final SparkSession spark = TestSpark.session();
  @TempDir Path folder;

  private DataFrameReader source() {
    return spark.read().format("waferscreen");
  }

  private String csv(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void keepsUnitsAndLimitsInAQuery() throws IOException {
    String file =
        csv(
            "lot.csv",
            """
            x,y,leak,freq
            Units,,A,Hz
            LimitL,,1,2
            LimitU,,3,4
            0,0,1.5,2.5
            """);

    Metadata leak =
        source().load(file).where("x = 0").select("leak").schema().fields()[0].metadata();

    assertThat(leak.getString("units")).isEqualTo("A");
    assertThat(List.of(leak.getDouble("low_limit"), leak.getDouble("high_limit")))
        .containsExactly(1.0, 3.0);
  }

  @Test
  void givesTheTableThatLotsGives() {
    Dataset<Row> expected = Lots.read(spark, Map.of("retest", "first"), STDF);

    Dataset<Row> lot = ReadSource.firstTests(spark, STDF);

    assertThat(lot.schema()).isEqualTo(expected.schema());
    assertThat(TestSpark.sorted(lot)).isEqualTo(TestSpark.sorted(expected));
  }

  @Test
  void theManualsViewGivesTheYieldByWafer() throws IOException {
    List<Dataset<Row>> results = Manual.block("USING waferscreen").lines().map(spark::sql).toList();

    Dataset<Row> passed = Lots.read(spark, Map.of("retest", "first"), STDF).where("hard_bin = 1");
    assertThat(TestSpark.sorted(results.get(1)))
        .hasSize(6)
        .isEqualTo(TestSpark.sorted(passed.groupBy("wafer").count()));
    spark.catalog().dropTempView("dies");
  }

  private Dataset<Row> twoSteps() throws IOException {
    String first =
        """
        wafer,x,y,step,leak
        1,0,0,CP1,1.5
        1,1,0,CP1,2.5
        """;
    String second =
        """
        wafer,x,y,step,freq
        1,0,0,CP2,7.5
        """;
    return source().load(csv("a.csv", first), csv("b,c.csv", second));
  }

  @Test
  void joinsTheStepsOfSeveralPaths() throws IOException {
    assertThat(TestSpark.sorted(twoSteps(), "x", "leak", "freq"))
        .containsExactly("0,1.5,7.5", "1,2.5,null");
  }

  @Test
  void aLotMayBeJoinedToItself() throws IOException {
    Dataset<Row> lot = twoSteps();

    Dataset<Row> twice = lot.as("a").join(lot.as("b"), "wafer").select("a.leak", "b.freq");
    assertThat(TestSpark.sorted(DeterministicTables.withSameRows(twice)))
        .containsExactly("1.5,7.5", "1.5,null", "2.5,7.5", "2.5,null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"`wafer-column`", "wafer_column", "waferColumn"})
  void sqlGivesOptionsInAnySpelling(String option) throws IOException {
    String lot =
        """
        slot,x,y,v.1
        7,0,0,1.5
        8,0,0,2.5
        """;
    String file = csv("lot.csv", lot);

    spark.sql(
        "CREATE OR REPLACE TEMPORARY VIEW spelled USING waferscreen OPTIONS (path '%s', %s 'slot')"
            .formatted(file, option));

    assertThat(TestSpark.sorted(spark.sql("SELECT wafer FROM spelled WHERE `v.1` > 2")))
        .containsExactly("8");
  }

  @Test
  void readsOnlyTheColumnsAndRowsOfAQuery() throws IOException {
    Path lots = folder.resolve("lots");
    spark.range(4).selectExpr("id a", "id * 2 b").coalesce(1).write().parquet(lots + "/lot=A");
    spark.range(3).selectExpr("id a", "id * 3 b").coalesce(1).write().parquet(lots + "/lot=B");
    Dataset<Row> lot = source().load(lots + "/lot=A", lots + "/lot=B");
    FileUtils.cleanDirectory(lots.resolve("lot=A").toFile());

    Dataset<Row> query = lot.where("lot = 'B'").select("b");

    assertThat(TestSpark.sorted(query)).containsExactly("0", "3", "6");
    assertThat(query.queryExecution().executedPlan().toString())
        .containsPattern("ReadSchema: struct<(b:bigint,lot:string|lot:string,b:bigint)>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x < 3", "x <= 3", "x > 20", "x >= 20", "x in (4, 9)", "x <> 4 or y = 2"})
  void aFilterKeepsTheRowsThatItKeepsOfParquet(String filter) {
    assertThat(source().load(LOT).where(filter).count())
        .isPositive()
        .isEqualTo(TestSpark.sampleLot().where(filter).count());
  }

  @Test
  void aStageReadsColumnarBatchesThroughIt() {
    Dataset<Row> lot = source().load(LOT);
    assertThat(
            ColumnarPath.serves(
                DeterministicTables.withSameRows(lot.where("x > 3")), Lots.tests(lot)[0]))
        .isTrue();
  }

  @Test
  void aStageKeepsTheUsersCache() {
    Dataset<Row> cached = source().load(LOT).select("y", "label").cache();
    assertThat(DeterministicTables.withSameRows(cached).queryExecution().optimizedPlan().toString())
        .startsWith("InMemoryRelation");
    cached.unpersist();
  }

  /** Without coordinates, the runs of dies follow the rows of the files. */
  @Test
  void aFitIsTheSameAsThroughLots() {
    Dataset<Row> direct = Lots.read(spark, LOT).where("wafer <= 4").drop("x", "y");
    Dataset<Row> lot = source().load(LOT).where("wafer <= 4").drop("x", "y");
    CicClassifier stage =
        new CicClassifier().setInputCols(Arrays.copyOf(Lots.tests(lot), 8)).setBatchSize(300);

    CicModel model = stage.fit(lot);

    assertThat(model.toJson()).isEqualTo(stage.fit(direct).toJson());
    assertThat(TestSpark.sorted(model.transform(lot)))
        .isEqualTo(TestSpark.sorted(model.transform(direct)));
  }

  @Test
  void aStagesResultKeepsTheColumnsOfItsInput() {
    Dataset<Row> lot = source().load(LOT).where("wafer = 1");

    Dataset<Row> screened = new OutlierScreen().setInputCols(Lots.tests(lot)[0]).transform(lot);

    assertThat(screened.select(lot.col("x"), lot.col("wafer")).count()).isEqualTo(600);
  }

  @Test
  void theReadersWarningsAreAHiddenColumn() throws IOException {
    csv(
        "lot.csv",
        """
        wafer,x,y,leak
        1,0,0,1.5
        """);
    csv("notes.txt", "a note");

    Dataset<Row> lot = source().load(folder.toString());

    assertThat(lot.columns()).containsExactly("wafer", "x", "y", "leak");
    assertThat(lot.select("_warnings").first().<String>getList(0))
        .singleElement()
        .asString()
        .contains("notes.txt");
  }

  @Test
  void givesTheTablesOfASavedModel() {
    CicModel model = CicModel.load(MODEL);

    Map.of(
            "cics", model.cics(),
            "ranking", model.ranking(),
            "batch-cutoffs", model.batchCutoffs(),
            "cutoffs", model.cutoffs())
        .forEach(
            (name, table) ->
                assertThat(source().option("model-table", name).load(MODEL).collectAsList())
                    .isNotEmpty()
                    .isEqualTo(table.collectAsList()));
    assertThat(source().option("model-table", "warnings").load(MODEL).count())
        .isEqualTo(model.warnings().size());
  }

  @Test
  void aMisspelledOptionIsAnsweredWithTheNearest() {
    assertThatThrownBy(() -> source().option("retests", "first").load(LOT))
        .hasMessageContaining("The nearest name is 'retest'");
  }

  @Test
  void aLoadWithoutAPathIsRefused() {
    assertThatThrownBy(() -> source().load())
        .hasMessageContaining("no file, folder or glob was given");
  }

  @Test
  void writingIsRefused() {
    assertThatThrownBy(() -> spark.range(1).write().format("waferscreen").save(folder + "/new"))
        .hasMessageContaining("It only reads");
  }

  @Test
  void aGivenSchemaIsRefused() {
    assertThatThrownBy(() -> source().schema("x int").load(LOT))
        .hasMessageContaining("a schema of yours");
  }

  @Test
  void aModelIsNotReadAsALot() {
    assertThatThrownBy(() -> source().load(MODEL))
        .hasMessageContaining("in the option model-table");
  }

  @Test
  void anUnknownModelTableIsAnsweredWithTheChoices() {
    assertThatThrownBy(() -> source().option("model-table", "cic").load(MODEL))
        .hasMessageContaining("choose from cics, ranking");
  }

  @Test
  void aModelTableTakesNoReadOption() {
    Map<String, String> options = Map.of("model-table", "cics", "pivot", "a,b");

    assertThatThrownBy(() -> source().options(options).load(MODEL))
        .hasMessageContaining("and no other option");
  }
}
