package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.CicModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cutoffs per wafer through the commands, on simulated wafers that differ in level. */
class PerWaferTest {
  @TempDir static Path folder;

  private static JsonNode run;

  private static Path lot(String name, int wafers, IntPredicate labelled) throws IOException {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("lot,wafer,x,y,idd,label\n");
    for (int die = 0; die < 300 * wafers; die++) {
      int wafer = die / 300 + 1;
      boolean bad = die % (wafer == 5 ? 3 : 20) == 0;
      double value = wafer % 4 + random.nextGaussian() + (bad ? 3 : 0);
      rows.append(
          Numbers.format(
              "%s,%d,%d,%d,%.3f,%s%n",
              name,
              wafer,
              die % 20,
              die % 300 / 20,
              value,
              labelled.test(die) ? bad ? "1" : "0" : ""));
    }
    return Files.writeString(folder.resolve(name + ".csv"), rows);
  }

  @BeforeAll
  static void fit() throws IOException {
    run = Cli.summary(folder.resolve("run"), "run", lot("A", 12, die -> true), "--method weighted");
  }

  @Test
  void theWeightedMethodPoolsItsCutoffsAndSoDoesItsSavedStage() {
    assertThat(run.at("/settings/pooling").asText()).isEqualTo("auto");
    assertThat(CicModel.load(folder.resolve("run/model").toString()).getPooling())
        .isEqualTo("auto");
  }

  @Test
  void theCutoffsHelpOnDiesThatDidNotTuneThem() {
    JsonNode gain = run.get("batch_cutoffs");

    assertThat(gain.get("judged_on").asText()).isEqualTo("folds");
    assertThat(gain.get("verdict").asText()).isEqualTo("helps");
    assertThat(gain.get("kappa_gain").asDouble()).isGreaterThan(0.04);
  }

  @Test
  void theUnseenDiesOfTheWafersAddUpToThoseOfTheLot() {
    assertThat(
            run.get("batches").findValues("unseen_tp").stream().mapToLong(JsonNode::asLong).sum())
        .isEqualTo(run.at("/batch_cutoffs/own/tp").asLong());
  }

  @Test
  void theFifthWaferStandsOutSinceAThirdOfItsDiesAreDefective() {
    assertThat(run.get("batches").findValuesAsText("stands_out")).element(4).isEqualTo("true");
  }

  @Test
  void thePageSaysThatTheCutoffsHelp() {
    assertThat(folder.resolve("run/report.html")).content().contains("Cutoffs per wafer help.");
  }

  @Test
  void aRetuningOnFiveDiesStaysNearTheModelAndSaysSo() throws IOException {
    JsonNode retuned =
        Cli.summary(
            folder.resolve("pooled"),
            "score",
            lot("B", 1, die -> die < 5),
            "--retune --model",
            folder.resolve("run"));

    assertThat(retuned.get("warnings").toString()).contains("still rests in part");
    assertThat(retuned.get("cutoff").asDouble())
        .isCloseTo(run.get("cutoff").asDouble(), within(0.1 * run.get("cutoff").asDouble()));
  }

  @Test
  void withoutPoolingARetuningRestsOnItsOwnDiesAlone() throws IOException {
    JsonNode retuned =
        Cli.summary(
            folder.resolve("alone"),
            "score",
            lot("B", 1, die -> die < 5),
            "--retune --pooling none --model",
            folder.resolve("run"));

    assertThat(retuned.get("warnings").toString()).doesNotContain("still rests in part");
  }

  @Test
  void thePapersMethodDoesNotPoolAndItsCutoffsAreJudgedOnTheHoldout() throws IOException {
    JsonNode paper =
        Cli.summary(folder.resolve("paper"), "fit", lot("C", 4, die -> true), "--top 1");

    assertThat(paper.at("/settings/pooling").asText()).isEqualTo("none");
    assertThat(paper.at("/batch_cutoffs/judged_on").asText()).isEqualTo("holdout");
    for (String count : List.of("tp", "fp", "tn", "fn")) {
      assertThat(paper.at("/batch_cutoffs/own").required(count))
          .isEqualTo(paper.get("holdout").get(count));
    }
  }

  @Test
  void thePapersStageDoesNotPool() {
    assertThat(new CicClassifier().getPooling()).isEqualTo("none");
  }
}
