package dev.waferscreen.internal.model.format;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.core.export.PortableModel;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.testing.RelatedLots;
import dev.waferscreen.testing.TestSpark;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every way to score gives Spark's predictions, also on the bounds of the intervals and without
 * values.
 */
class ExportTest {
  /** A test's name with a dot and with every kind of quote. */
  private static final String ODD = "v.1 \"a\" `b`";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--top 5",
        "--top 5 --indicator qmax",
        "--top 5 --bins 4 --indicator qmin --train-patterns 2 --objective fixed:0.3",
        "--max-cics 12"
      })
  void jsonAndSqlGiveSparksPredictions(String options) throws SQLException {
    Dataset<Row> small = TestSpark.smallLot();
    Dataset<Row> lot =
        small.withColumnRenamed(Lots.tests(small)[0], ODD).withColumn("lot", lit("o'k\\"));
    String file = folder.resolve("lot").toString();
    Path result = folder.resolve("result");
    lot.write().parquet(file);
    Cli.ok("fit", List.of(file), "--holdout 0", options, "--out", result);
    CicModel model = CicModel.load(result.resolve("model").toString());
    assertThat(Json.parse(model.toJson()).get("version").asInt()).isEqualTo(1);
    assertAgree(model, probes(lot, model), result);
  }

  @Test
  void jsonAndSqlGiveSparksPredictionsWithCombinedTests() throws SQLException {
    Dataset<Row> lot =
        RelatedLots.of(600, 1)
            .withColumn(
                "label", expr("int(label = 1 or abs(hypot(c, d) - 1) < 0.1 or abs(a) > 2.3)"))
            .withColumnRenamed("a", ODD);
    String file = folder.resolve("lot").toString();
    Path result = folder.resolve("result");
    lot.write().parquet(file);
    Cli.ok("fit", List.of(file), "--holdout 0 --method joint --max-cics 60 --out", result);
    CicModel model = CicModel.load(result.resolve("model").toString());
    JsonNode json = Json.parse(model.toJson());

    assertThat(json.get("version").asInt()).isEqualTo(3);
    assertThat(json.get("combined").findValuesAsText("kind"))
        .contains("squares", "kernel", "farthest");
    assertAgree(
        model,
        RelatedLots.of(200, 50)
            .selectExpr(
                "'L' lot",
                "'1' wafer",
                "a",
                "case when rand(1) < 0.8 then b when rand(2) < 0.5 then double('nan') end b",
                "case when rand(3) < 0.9 then c when rand(4) < 0.5 then 1e300 else double('-inf')"
                    + " end c",
                "float(d) d")
            .withColumnRenamed("a", ODD),
        result);
  }

  @Test
  void jsonAndSqlGiveSparksPredictionsForAStoredModelOfVersionTwo() throws SQLException {
    Path stored = Path.of("src/test/resources/stored/2");
    CicModel model = CicModel.load(stored.resolve("joint").toString());
    Stream<String> tests =
        PortableModel.fromJson(model.toJson()).tests().stream().map(Names::quoted);

    assertThat(Json.parse(model.toJson()).get("combined").findValuesAsText("kind"))
        .contains("nearest");
    assertAgree(
        model,
        Lots.read(TestSpark.session(), stored.resolve("lot-table").toString())
            .selectExpr(
                Stream.concat(Stream.of("lot", "string(wafer) wafer"), tests)
                    .toArray(String[]::new)),
        stored.resolve("joint"));
  }

  private void assertAgree(CicModel model, Dataset<Row> probes, Path result) throws SQLException {
    String scoredFile = folder.resolve("scored").toString();
    model.transform(probes).drop("rawPrediction", "probability").write().parquet(scoredFile);
    Dataset<Row> scored = TestSpark.session().read().parquet(scoredFile);
    List<Row> dies = scored.collectAsList();
    assertThat(dies.stream().map(die -> die.getAs("prediction")).distinct()).hasSize(2);
    assertAgree(PortableModel.fromJson(Cli.ok("inspect --format json", result)), dies);
    for (String value : List.of("score", "prediction")) {
      String command = "inspect --format sql --value " + value;
      String sameInSpark = "(" + Cli.ok(command, "--dialect spark", result) + ") <=> " + value;
      String same = "(" + Cli.ok(command, result) + ") = " + value;
      assertThat(scored.where("not (" + sameInSpark + ")").count()).isZero();
      assertThat(agreedOnDuckDb(scoredFile, same)).isEqualTo(dies.size());
      if (Postgres.isThere()) {
        assertThat(agreedOnPostgres(dies, same)).isEqualTo(dies.size());
      }
    }
  }

  private static void assertAgree(PortableModel portable, List<Row> dies) {
    for (Row die : dies) {
      Map<String, Number> values = new HashMap<>();
      portable.tests().forEach(test -> values.put(test, die.getAs(test)));
      String[] batch =
          portable.batchColumns().stream().map(die::<String>getAs).toArray(String[]::new);
      assertThat(portable.score(values)).isEqualTo(die.getAs("score"));
      assertThat(portable.flags(values, batch)).isEqualTo(die.<Double>getAs("prediction") == 1);
    }
  }

  private static int agreedOnDuckDb(String parquet, String condition) throws SQLException {
    String count = "select count(*) from '" + parquet + "/*.parquet' where " + condition;
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement query = duck.createStatement();
        ResultSet agreed = query.executeQuery(count)) {
      return agreed.next() ? agreed.getInt(1) : 0;
    }
  }

  private static int agreedOnPostgres(List<Row> dies, String condition) throws SQLException {
    Map<String, String> types = Map.of("string", "text", "float", "real", "double", "float8");
    StructType schema = dies.get(0).schema();
    List<String> columns =
        Stream.of(schema.fields())
            .map(
                field ->
                    '"'
                        + field.name().replace("\"", "\"\"")
                        + "\" "
                        + types.get(field.dataType().typeName()))
            .toList();
    try (Connection postgres = Postgres.connect();
        Statement query = postgres.createStatement()) {
      query.execute("create temporary table dies (" + String.join(", ", columns) + ")");
      try (PreparedStatement insert =
          postgres.prepareStatement(
              "insert into dies values (?" + ", ?".repeat(columns.size() - 1) + ")")) {
        for (Row die : dies) {
          for (int i = 0; i < columns.size(); i++) {
            insert.setObject(i + 1, die.get(i));
          }
          insert.addBatch();
        }
        insert.executeBatch();
      }
      try (ResultSet agreed = query.executeQuery("select count(*) from dies where " + condition)) {
        return agreed.next() ? agreed.getInt(1) : 0;
      }
    }
  }

  /** Dies whose values lie on and beside the limits, as doubles and as floats, or are missing. */
  private static Dataset<Row> probes(Dataset<Row> lot, CicModel model) {
    Map<String, List<Double>> values = new TreeMap<>(Map.of(ODD, new ArrayList<>(List.of(0.0))));
    for (Row cic : model.cics().select("test", "low", "high").collectAsList()) {
      List<Double> near =
          values.computeIfAbsent(
              cic.getString(0),
              test ->
                  new ArrayList<>(
                      Arrays.asList(
                          null, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY)));
      Stream.of(cic.<Double>getAs(1), cic.<Double>getAs(2))
          .filter(Objects::nonNull)
          .forEach(
              limit ->
                  near.addAll(
                      List.of(
                          limit,
                          limit,
                          Math.nextDown(limit),
                          Math.nextUp(limit),
                          (double) limit.floatValue())));
    }
    Random random = new Random(1);
    StructType schema = StructType.fromDDL("lot string, wafer string");
    for (String test : values.keySet()) {
      schema = schema.add(test, isFloat(test) ? DataTypes.FloatType : DataTypes.DoubleType);
    }
    List<Row> rows = new ArrayList<>();
    for (int die = 0; die < 2000; die++) {
      List<Object> cells =
          new ArrayList<>(List.of(die % 9 == 0 ? "other" : "o'k\\", "0" + die % 7));
      values.forEach(
          (test, near) -> {
            Double value = near.get(random.nextInt(near.size()));
            cells.add(value != null && isFloat(test) ? (Object) value.floatValue() : value);
          });
      rows.add(RowFactory.create(cells.toArray()));
    }
    return lot.sparkSession().createDataFrame(rows, schema);
  }

  private static boolean isFloat(String test) {
    return test.hashCode() % 2 == 0;
  }
}
