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
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cutoffs per wafer through the commands, on simulated wafers that differ in level. */
class PerWaferTest {
  @TempDir static Path folder;

  private static JsonNode run;

  /** Wafers of 300 dies, of which one in twenty is defective, but one in three on wafer 5. */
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
  void theWeightedMethodPoolsItsCutoffs() {
    assertThat(run.at("/settings/pooling").asText()).isEqualTo("auto");
  }

  @Test
  void theSavedStageKeepsThePooling() {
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

  @Nested
  class RetuningOnFiveDies {
    private static JsonNode pooled;
    private static JsonNode unpooled;

    @BeforeAll
    static void retune() throws IOException {
      List<String> retune =
          Cli.words(
              "score --retune", lot("B", 1, die -> die < 5), "--model", folder.resolve("run"));
      pooled = Cli.summary(folder.resolve("pooled"), retune);
      unpooled = Cli.summary(folder.resolve("unpooled"), retune, "--pooling none");
    }

    @Test
    void staysNearTheModelsCutoff() {
      double before = run.get("cutoff").asDouble();

      assertThat(pooled.get("cutoff").asDouble()).isCloseTo(before, within(0.1 * before));
    }

    @Test
    void saysThatItRestsInPartOnTheModel() {
      assertThat(pooled.get("warnings").toString()).contains("still rests in part");
    }

    @Test
    void restsOnItsOwnDiesAloneWithoutPooling() {
      assertThat(unpooled.get("warnings").toString()).doesNotContain("still rests in part");
    }
  }

  @Nested
  class ThePapersMethod {
    private static JsonNode paper;

    @BeforeAll
    static void fit() throws IOException {
      paper = Cli.summary(folder.resolve("paper"), "fit", lot("C", 4, die -> true), "--top 1");
    }

    @Test
    void doesNotPoolInACommand() {
      assertThat(paper.at("/settings/pooling").asText()).isEqualTo("none");
    }

    @Test
    void doesNotPoolAsAStage() {
      assertThat(new CicClassifier().getPooling()).isEqualTo("none");
    }

    @Test
    void judgesItsCutoffsOnTheHoldout() {
      assertThat(paper.at("/batch_cutoffs/judged_on").asText()).isEqualTo("holdout");
      assertThat(Cli.confusion(paper.at("/batch_cutoffs/own")))
          .isEqualTo(Cli.confusion(paper.get("holdout")));
    }
  }
}
