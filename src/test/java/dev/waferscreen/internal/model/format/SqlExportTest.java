package dev.waferscreen.internal.model.format;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.waferscreen.core.export.PortableModel;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.model.format.SqlExport.Dialect;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.TestSpark;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A batch's own cutoff reaches the dies that Spark puts in that batch, and no others. */
class SqlExportTest {
  private static final List<String> FLOATS =
      List.of(
          "25",
          "-25",
          "2.5",
          "0.1",
          "0.3",
          "0.0001",
          "1234567",
          "1e7",
          "-1.5e10",
          "1e15",
          "3e38",
          "0",
          "-0.0",
          "NaN",
          "Infinity",
          "-Infinity");
  private static final List<String> DOUBLES =
      Stream.concat(FLOATS.stream(), Stream.of("0.30000000000000004", "1e300", "2e23")).toList();

  /** A batch column with one die for each value, and one more with a null. */
  record Batches(String column, String type, List<String> values) {
    Batches(String column, String type, String... values) {
      this(column, type, List.of(values));
    }

    String select(Dialect dialect) {
      String known =
          dialect == Dialect.SPARK
              ? type.replace("text", "string").replace(" precision", "")
              : type;
      List<String> rows = new ArrayList<>(List.of("(0, null)"));
      for (String value : values) {
        rows.add("(" + rows.size() + ", '" + value + "')");
      }
      return "select id, 1 as leak, cast(raw as %s) as %s from (values %s) as given(id, raw)"
          .formatted(known, column, String.join(", ", rows));
    }

    Dataset<Row> table() {
      return TestSpark.session().sql(select(Dialect.SPARK));
    }

    /** Each die's key, as a fit forms it. */
    List<String> keys() {
      Dataset<Row> table = table();
      DieKey key = DieKey.of(List.of(DieColumn.LOT, DieColumn.WAFER, DieColumn.X));
      return table
          .select(new KeyColumns(table.schema(), key).text(List.of(column)))
          .collectAsList()
          .stream()
          .map(row -> row.getString(0))
          .toList();
    }

    /** A model that flags every die of one batch, and no other. */
    String model(String key) {
      return """
      {"format": "waferscreen-model", "version": 1, "method": "paper", "indicator": "count",
       "cics": [{"test": "leak", "low": 0, "high": null, "inside": true, "points": 1,
                 "n_pos": 1, "n_neg": 0}],
       "patterns": [], "cutoff": null, "probability": null, "batch_columns": ["%s"],
       "batch_cutoffs": [{"key": %s, "cutoff": 1}]}
      """
          .formatted(column, Json.texts(List.of(key)));
    }
  }

  static Stream<Batches> batches() {
    return Stream.of(
        new Batches("heat", "real", FLOATS),
        new Batches("heat", "double precision", DOUBLES),
        new Batches(
            "heat",
            "decimal(24,2)",
            "25",
            "-25",
            "2.5",
            "0",
            "1234567890123456789.01",
            "1234567890123456789.02"),
        new Batches("heat", "decimal(20,10)", "0", "0.0000001", "-0.00000015", "25"),
        new Batches("heat", "bigint", "25", "-25", "0", "9007199254740992", "9007199254740993"),
        new Batches("heat", "boolean", "true", "false"),
        new Batches(
            "lot",
            "text",
            "007",
            "7",
            "7.0",
            "7.00",
            " 7",
            "1.0E7",
            "10000000",
            "0.0",
            "-0.0",
            "NaN",
            "nan",
            "true",
            "TRUE"),
        new Batches(
            "wafer", "text", "3", "03", " 3 ", "+3", "3.00", "30", "-3", "-03", "0", "00", "-0",
            "0.0", "", "2.5", " 2.5", "2.50", "W03", "W3"),
        new Batches("wafer", "double precision", FLOATS),
        new Batches("wafer", "decimal(5,2)", "3", "30", "-3", "0", "2.5"),
        new Batches("x", "real", "3", "30", "-3", "0", "2.5"));
  }

  private static List<String> named(List<String> keys) {
    return keys.stream().filter(key -> !key.isEmpty()).distinct().toList();
  }

  private static List<Integer> diesOf(String key, List<String> keys) {
    return IntStream.range(0, keys.size()).filter(id -> keys.get(id).equals(key)).boxed().toList();
  }

  @ParameterizedTest
  @MethodSource("batches")
  void aCutoffReachesOnlyItsBatchInSparkSqlAndThePortableModel(Batches batches) {
    List<String> keys = batches.keys();
    List<String> named = named(keys);
    Stream<Column> predictions =
        named.stream().map(key -> expr(SqlExport.sqlPrediction(batches.model(key), Dialect.SPARK)));
    List<Row> dies =
        batches
            .table()
            .select(
                Stream.concat(predictions, Stream.of(col(batches.column()).cast("string")))
                    .toArray(Column[]::new))
            .collectAsList();

    for (int batch = 0; batch < named.size(); batch++) {
      PortableModel portable = PortableModel.fromJson(batches.model(named.get(batch)));
      for (int id = 0; id < dies.size(); id++) {
        Object value = dies.get(id).get(named.size());
        assertThat(
                List.of(
                    dies.get(id).getInt(batch) == 1,
                    portable.flags(Map.of("leak", 1), Objects.toString(value, ""))))
            .as("%s in the batch %s", value, named.get(batch))
            .containsOnly(keys.get(id).equals(named.get(batch)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("batches")
  void aCutoffReachesOnlyItsBatchInDuckDb(Batches batches) throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
      assertAgrees(duck, batches);
    }
  }

  @ParameterizedTest
  @MethodSource("batches")
  void aCutoffReachesOnlyItsBatchInPostgres(Batches batches) throws SQLException {
    assumeTrue(Postgres.isThere(), Postgres.URL + " is not set");
    try (Connection postgres = Postgres.connect()) {
      assertAgrees(postgres, batches);
    }
  }

  private static void assertAgrees(Connection database, Batches batches) throws SQLException {
    List<String> keys = batches.keys();
    try (Statement query = database.createStatement()) {
      query.execute("create temporary table dies as " + batches.select(Dialect.ANSI));
      for (String key : named(keys)) {
        String sql = SqlExport.sqlPrediction(batches.model(key), Dialect.ANSI);
        List<Integer> flagged = new ArrayList<>();
        try (ResultSet dies =
            query.executeQuery("select id from dies where " + sql + " = 1 order by id")) {
          while (dies.next()) {
            flagged.add(dies.getInt(1));
          }
        }
        assertThat(flagged).as(sql).isEqualTo(diesOf(key, keys));
      }
    }
  }
}
