package dev.waferscreen.cli;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cases of CasesTest that end in a model, an ink map or a lot table. */
class CaseCommandsTest {
  // The codes of a SINF map.
  private static final String GOOD = "00";
  private static final String FAILED = "0B";
  private static final String NO_VERDICT = "0C";
  private static final String NO_DIE = "__";

  @TempDir static Path model;
  @TempDir Path out;

  private static Path input(String name) {
    return Path.of("src/test/resources/cases", name);
  }

  @BeforeAll
  static void fit() {
    Cli.ok("fit --method weighted", input("three_wafers"), "--out", model);
  }

  private List<String> map(String name) throws IOException {
    return Files.readAllLines(out.resolve("ink/" + name + ".sinf"));
  }

  private static List<String> codes(List<String> map) {
    return map.stream()
        .filter(line -> line.startsWith("RowData:"))
        .flatMap(line -> Stream.of(line.substring("RowData:".length()).split(" ")))
        .filter(code -> !code.equals(NO_DIE))
        .toList();
  }

  @Test
  void noDieOfASecondPassBinIsInkedAsAFail() throws IOException {
    Path labels = input("two_pass_bins/labels.csv");

    JsonNode summary =
        Cli.summary(out, "run --ink-maps", input("two_pass_bins/sort"), "--labels", labels);

    assertThat(summary.at("/input/labels/matched").asInt()).isEqualTo(161);
    assertThat(codes(map("LOT_1"))).hasSize(161).doesNotContain(FAILED);
  }

  @Test
  void failedAndAbortedPartsAreNotInkedGood() throws IOException {
    Cli.ok("score --ink-maps", input("part_flags"), "--model", model, "--out", out);

    assertThat(codes(map("NEW_1"))).containsExactly(GOOD, FAILED, FAILED, FAILED, NO_VERDICT);
  }

  @Test
  void equalWafersHaveOneGridWhateverDiesAreLeftOut() throws IOException {
    Cli.ok("run --method paper --before 300 --ink-maps", input("stop_on_fail"), "--out", out);

    for (String wafer : List.of("LOT_1", "LOT_2", "LOT_3")) {
      assertThat(map(wafer)).contains("ROWCT:15", "COLCT:15", "REFPX:7");
      assertThat(codes(map(wafer))).hasSize(161);
    }
  }

  @Test
  void eachWaferKeepsItsOwnAxesWhateverTheOptionSays() throws IOException {
    Cli.ok(
        "score --ink-maps --y-direction down",
        input("axes_disagree"),
        "--model",
        model,
        "--out",
        out);

    // The y axis of wafer 1 points down, and that of wafer 2 up.
    for (int wafer = 1; wafer <= 2; wafer++) {
      Column fromTheTop = wafer == 1 ? col("y").asc() : col("y").desc();
      List<Row> dies =
          Floor.read(input("axes_disagree/w" + wafer + ".stdf"))
              .orderBy(fromTheTop, col("x"))
              .select("hard_bin")
              .collectAsList();
      assertThat(codes(map("LOT_" + wafer)).stream().map(FAILED::equals))
          .containsExactlyElementsOf(dies.stream().map(die -> die.getInt(0) != 1).toList());
    }
  }

  @Test
  void aWaferWithARenamedTestIsScoredAsTheCleanOne(@TempDir Path here) throws IOException {
    Path fitted = here.resolve("model");
    Cli.ok("fit --method weighted", input("renamed_test/clean"), "--out", fitted);

    Path clean = here.resolve("clean");
    Cli.ok("score", input("renamed_test/odd"), "--model", fitted, "--out", out);
    Cli.ok("score", input("renamed_test/clean"), "--model", fitted, "--out", clean);

    String[] columns = {"wafer", "x", "y", "score", "prediction"};
    assertThat(TestSpark.sorted(Cli.predictions(out), columns))
        .hasSize(240)
        .isEqualTo(TestSpark.sorted(Cli.predictions(clean), columns));
    assertThat(Cli.predictions(out).where("wafer = 2 and prediction = 1").count()).isPositive();
  }

  @Test
  void aDatalogWithoutAHardBinIsLabelledByItsOwnColumn() throws IOException {
    JsonNode summary =
        Cli.summary(out, "fit --method paper --label Bin --good 1", input("ets_split_header/odd"));

    assertThat(summary.get("tests").asInt()).isEqualTo(4);
    assertThat(
            summary.get("parts").findValues("defective").stream().mapToInt(JsonNode::asInt).sum())
        .isEqualTo(35);
  }

  @Test
  void lotsThatDifferOnlyInCaseAreBothImported() {
    Cli.ok("import", input("lot_letter_case/upper.stdf"), "--out", out);
    Cli.ok("import", input("lot_letter_case/lower.stdf"), "--out", out);

    assertThat(TestSpark.sorted(Floor.read(out).groupBy("lot").count()))
        .containsExactly("AB1,161", "ab1,161");
  }
}
