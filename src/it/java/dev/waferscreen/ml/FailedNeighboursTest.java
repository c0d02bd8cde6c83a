package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.TestSpark;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A joint model that reads the tester's fails, from the commands to the stages. */
class FailedNeighboursTest {
  @TempDir static Path folder;
  private static Dataset<Row> wafers;
  private static Path lot;
  private static Path out;
  private static CicModel model;

  @BeforeAll
  static void fit() {
    wafers = JointCicsTest.wafers();
    lot = folder.resolve("lot");
    out = folder.resolve("out");
    wafers.write().parquet(lot.toString());
    Cli.ok(
        "fit",
        lot,
        "--method joint --max-cics 24 --holdout 0 --label label --where hard_bin=1 --out",
        out);
    model = CicModel.load(out.resolve("model").toString());
  }

  @Test
  void aFitToThePassingDiesStillSeesTheirFailedNeighbours() {
    assertThat(model.cics().first().getString(0)).isEqualTo("[failed neighbours]");
  }

  @Test
  void theStageFindsTheDefectiveDiesAmongThePassingOnes() {
    assertThat(new KappaEvaluator().evaluate(model.transform(wafers).where("hard_bin = 1")))
        .isGreaterThan(0.7);
  }

  @Test
  void scoringOneWholeWaferDoesNotWarnOfTooFewNeighbours() {
    assertThat(
            Cli.ok("score", lot, "--model", out, "--where wafer=0 --out", folder.resolve("scored")))
        .doesNotContain("too few neighbours");
  }

  @Test
  void refusesToBeExported() {
    assertThatThrownBy(model::toJson)
        .hasMessageContaining("no die can be scored without its wafer");
  }

  @Test
  void refusesDiesWithoutVerdicts() {
    assertThatThrownBy(() -> model.transform(wafers.drop("hard_bin")))
        .hasMessageContaining("without the tester's verdicts");
  }

  @Test
  void refusesDiesWithoutCoordinates() {
    assertThatThrownBy(() -> model.transform(wafers.drop("x")))
        .hasMessageContaining("without coordinates");
  }

  @Test
  void refusesAStream() {
    Dataset<Row> stream =
        TestSpark.session().readStream().schema(wafers.schema()).parquet(lot.toString());
    assertThatThrownBy(() -> model.transform(stream))
        .hasMessageContaining("needs all dies of a wafer at once");
  }
}
