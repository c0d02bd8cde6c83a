package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.OutlierScreen;
import dev.waferscreen.ml.PatternClassifier;
import dev.waferscreen.testing.RoundWafer;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two lots of bin maps without any test. */
class BinMapsTest {
  @TempDir static Path folder;
  private static Path maps;
  private static Path out;
  private static Cli screened;

  @BeforeAll
  static void screen() throws IOException {
    List<String> rows = new ArrayList<>(List.of("lot,wafer,x,y,hard_bin"));
    rows.addAll(RoundWafer.with(WaferPattern.NONE, 15).rows("A", 1));
    rows.addAll(RoundWafer.with(WaferPattern.SCRATCH, 15).rows("A", 2));
    rows.addAll(RoundWafer.with(WaferPattern.NONE, 15).only(die -> die.y() < 0).rows("A", 3));
    rows.addAll(RoundWafer.with(WaferPattern.EDGE_RING, 15).rows("B", 1));
    maps = Files.write(folder.resolve("maps.csv"), rows);
    out = folder.resolve("out");
    screened = Cli.run("screen", maps, "--fail-on-hold --out", out);
  }

  private static Dataset<Row> table(Path result, String name) {
    return TestSpark.session().read().option("header", true).csv(result.resolve(name).toString());
  }

  private static List<String> cells(Dataset<Row> table, String... columns) {
    return table.selectExpr(columns).distinct().collectAsList().stream()
        .map(row -> row.mkString(" "))
        .sorted()
        .toList();
  }

  @Test
  void aPatternHoldsNoWaferUnlessTheUserAsks() {
    assertThat(screened.code()).as(screened.err()).isZero();
  }

  @Test
  void theRulesThatNeedNoTestRun() throws IOException {
    JsonNode summary = Cli.summaryIn(out);

    assertThat(Json.list(summary, "rules", JsonNode::asText))
        .containsExactly("gdbn", "stack", "cluster");
  }

  @Test
  void theTerminalNamesTheSkippedRules() {
    assertThat(screened.out())
        .containsIgnoringWhitespaces("Skipped pat, static, nnr, distance, ics.");
  }

  @Test
  void thePageSaysWhyRulesWereSkipped() {
    assertThat(out.resolve("report.html"))
        .content()
        .contains("Skipped pat, static, nnr, distance, ics: the dies have no tests");
  }

  @Test
  void eachWaferHasItsPatternOrAReason() {
    assertThat(
            cells(
                table(out, "batches.csv"),
                "lot",
                "wafer",
                "pattern",
                "pattern_confidence > 0.5",
                "left(pattern_unnamed_because, 24)"))
        .containsExactly(
            "A 1 none true null",
            "A 2 scratch true null",
            "A 3 null null it is only partly probed",
            "B 1 edge-ring true null");
  }

  @Test
  void countsThePatternsOfEachLot() throws IOException {
    assertThat(Files.readAllLines(out.resolve("patterns.csv")))
        .containsExactly(
            "lot,wafers,none,center,donut,edge-loc,edge-ring,loc,random,scratch,near-full,unnamed",
            "A,3,1,0,0,0,0,0,0,1,0,1",
            "B,1,0,0,0,0,1,0,0,0,0,0");
  }

  /** The filter keeps only a sliver of each wafer. */
  @Nested
  class HoldingScratchesAndDonuts {
    @TempDir static Path held;
    private static Cli run;

    @BeforeAll
    static void screen() {
      run =
          Cli.run(
              "screen",
              maps,
              "--hold-patterns scratch,donut --where x>9 --fail-on-hold --out",
              held);
    }

    @Test
    void holdsTheWaferThatIsScratchedAsAWhole() {
      assertThat(
              cells(table(held, "batches.csv").where("stands_out = 'true'"), "lot", "wafer", "why"))
          .containsExactly("A 2 Hold: the pattern is scratch");
    }

    @Test
    void endsTheCommandWithCode3() {
      assertThat(run.code()).isEqualTo(3);
    }

    @Test
    void warnsOfTheWaferThatIsOnlyPartlyProbed() {
      assertThat(run.out()).contains("--hold-patterns cannot judge 1 wafer");
    }
  }

  @Test
  void binMapsAreInkedAlsoWithBinMapsAsTheReference() throws IOException {
    Path inked = folder.resolve("inked");

    JsonNode summary =
        Cli.summary(
            inked,
            "screen",
            maps,
            "--reference",
            maps,
            "--where x>-9 --ink-maps --notch top --x-direction right --y-direction down");

    assertThat(summary.get("flagged").asInt()).isPositive();
    assertThat(inked.resolve("ink").toFile().list()).hasSize(4);
  }

  /** A wafer with a scratch, whose fails are in the bin 0A. */
  private static Path hexBins() throws IOException {
    List<String> rows = new ArrayList<>(List.of("lot,wafer,x,y,Bin"));
    RoundWafer.with(WaferPattern.SCRATCH, 15)
        .rows("A", 1)
        .forEach(row -> rows.add(row.replaceFirst(",7$", ",0A")));
    return Files.write(folder.resolve("hex.csv"), rows);
  }

  @Test
  void failsInABinThatIsNotUnderstoodLeaveNoCleanMap() throws IOException {
    JsonNode summary = Cli.summary(folder.resolve("unread"), "screen", hexBins());

    assertThat(summary.at("/batches/0/pattern_unnamed_because").asText())
        .isEqualTo("over 1% of its dies have no verdict");
    assertThat(summary.get("warnings").toString()).contains("Some dies have no verdict");
  }

  @Test
  void namingThePassBinShowsThePatternOfHexBins() throws IOException {
    JsonNode summary =
        Cli.summary(folder.resolve("read"), "screen", hexBins(), "--role Bin=verdict:1");

    assertThat(summary.at("/batches/0/pattern").asText()).isEqualTo("scratch");
    assertThat(summary.get("warnings")).isEmpty();
  }

  @Test
  void thePatternStageGivesTheCommandsPatterns() {
    Dataset<Row> dies = Lots.read(TestSpark.session(), maps.toString()).repartition(3);
    String[] columns = {"lot", "wafer", "pattern", "pattern_confidence", "pattern_unnamed_because"};

    assertThat(cells(new PatternClassifier().transform(dies), columns))
        .isEqualTo(cells(table(out, "batches.csv"), columns));
  }

  @Test
  void theOutlierStageGivesTheCommandsScores() {
    Dataset<Row> dies = Lots.read(TestSpark.session(), maps.toString()).repartition(3);
    String[] columns = {"lot", "wafer", "x", "y", "score", "reasons"};

    assertThat(cells(new OutlierScreen().setInputCols().transform(dies), columns))
        .isEqualTo(cells(Cli.predictions(out), columns));
  }

  @Test
  void thePatternStageRefusesDiesWithoutVerdicts() {
    Dataset<Row> dies = TestSpark.session().range(9).selectExpr("id x", "id y");

    assertThatThrownBy(() -> new PatternClassifier().transform(dies))
        .hasMessageContaining("no bins or other verdicts");
  }

  @Test
  void thePatternStageRefusesDiesWithoutPlaces() {
    Dataset<Row> dies = TestSpark.session().range(9).selectExpr("id x", "1 hard_bin");

    assertThatThrownBy(() -> new PatternClassifier().transform(dies))
        .hasMessageContaining("set xCol and yCol");
  }

  @Test
  void diesWithNeitherTestsNorVerdictsAreRefused() throws IOException {
    Path places = Files.writeString(folder.resolve("places.csv"), "wafer,x,y\n1,1,1\n1,1,2\n");

    assertThat(Cli.run("screen", places, "--out", folder.resolve("none")).err())
        .contains("Cannot find a numeric test");
  }
}
