package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each lot of an input is screened by itself. */
class SeveralLotsTest {
  @TempDir Path folder;

  private JsonNode screen(Dataset<Row> dies, String... options) throws IOException {
    Path lot = Files.createTempDirectory(folder, "lot").resolve("dies");
    dies.write().parquet(lot.toString());
    return Cli.summary(lot.resolveSibling("out"), "screen", List.of(options), lot);
  }

  @Test
  void aLotIsScreenedAlikeWhateverElseIsInTheInput() throws IOException {
    // One die in sixteen has a vth that is off its idd, which is otherwise the same.
    Dataset<Row> related =
        TestSpark.session()
            .range(0, 2400, 1, 2)
            .selectExpr("id part_id", "int(id % 16 = 0) odd", "20 + randn(1) idd")
            .selectExpr("*", "idd + 0.05 * randn(2) + odd * if(part_id % 32 = 0, 0.5, -0.5) vth");
    Dataset<Row> own = related.selectExpr("'A' lot", "part_id", "idd", "vth");
    Dataset<Row> other =
        related.selectExpr("'B' lot", "part_id", "randn(3) / randn(4) leak", "randn(5) vth", "idd");
    own.write().parquet(folder.resolve("both/b").toString());
    other.write().parquet(folder.resolve("both/a").toString());

    Cli.summary(folder.resolve("alone"), "screen --budget 10%", folder.resolve("both/b"));
    Cli.summary(folder.resolve("beside"), "screen --budget 10%", folder.resolve("both"));

    String[] columns = {"part_id", "score", "reasons"};
    assertThat(
            TestSpark.sorted(Cli.predictions(folder.resolve("beside")).where("lot = 'A'"), columns))
        .isEqualTo(TestSpark.sorted(Cli.predictions(folder.resolve("alone")), columns));
  }

  @Test
  void aLotOfTooFewDiesDoesNotCountAsScreenedForItsPlacesAlone() throws IOException {
    // Lot A has 20 x 20 dies, and lot B 4 x 4.
    Dataset<Row> dies =
        TestSpark.session()
            .range(0, 416, 1, 1)
            .selectExpr(
                "if(id < 400, 'A', 'B') lot",
                "1 wafer",
                "int(id % if(id < 400, 20, 4)) x",
                "int(id % 400 / if(id < 400, 20, 4)) y",
                "1 hard_bin",
                "randn(1) idd");

    JsonNode summary = screen(dies);

    assertThat(summary.get("batches").findValuesAsText("screened")).containsExactly("400", "0");
    assertThat(summary.get("warnings").toString()).contains("16 passing dies were not screened");
  }

  @Test
  void aWaferOfALotThatWhereLeavesOutHoldsNothing() throws IOException {
    // Half of the first wafer of lot A fails, and no other die does.
    Dataset<Row> dies =
        TestSpark.session()
            .range(0, 2400, 1, 1)
            .selectExpr(
                "if(id < 1200, 'A', 'B') lot",
                "int(id % 1200 / 200) wafer",
                "id part_id",
                "if(id < 100, 5, 1) hard_bin",
                "randn(1) idd");

    assertThat(screen(dies, "--where", "lot='B'").get("wafers_apart")).isEmpty();
    assertThat(screen(dies, "--where", "lot='A'").get("wafers_apart")).isNotEmpty();
  }
}
