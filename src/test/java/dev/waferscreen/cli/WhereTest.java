package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is said of a {@code --where} that keeps whole wafers, parts of wafers, or nothing. */
class WhereTest {
  private static final String LOT = "data-samples/sort.stdf.gz";
  private static final String SCALED_BY_THE_REST = "are scaled by the remaining dies";
  private static final String NOT_SCREENED = "left out were not screened";

  private static Path scaledModel;
  private static List<String> whenFittedToHalves;
  private static List<String> onHalves;
  private static List<String> onOneWholeWafer;

  @BeforeAll
  static void fitAndScore(@TempDir Path folder) throws IOException {
    scaledModel = folder.resolve("model");
    whenFittedToHalves =
        warnings(
            Cli.summary(
                scaledModel, "fit", LOT, "--method weighted --scale-within wafer --where x>10"));
    onHalves = score(folder.resolve("halves"), "x>10");
    onOneWholeWafer = score(folder.resolve("whole"), "wafer=2");
  }

  private static List<String> score(Path out, String where) throws IOException {
    return warnings(
        Cli.summary(out, "score", LOT, "--model", scaledModel, "--ink-maps --where", where));
  }

  private static List<String> warnings(JsonNode summary) {
    return summary.required("warning_details").findValuesAsText("text");
  }

  @Test
  void fittingDoubtsAScalingWithinPartsOfWafers() {
    assertThat(whenFittedToHalves).anyMatch(text -> text.contains(SCALED_BY_THE_REST));
  }

  @Test
  void scoringDoubtsAScalingWithinPartsOfWafers() {
    assertThat(onHalves).anyMatch(text -> text.contains(SCALED_BY_THE_REST));
  }

  @Test
  void inkMapsDoubtTheDiesThatWereLeftOut() {
    assertThat(onHalves).anyMatch(text -> text.contains(NOT_SCREENED));
  }

  @Test
  void wholeWafersRaiseNeitherDoubt() {
    assertThat(onOneWholeWafer)
        .noneMatch(text -> text.contains(SCALED_BY_THE_REST) || text.contains(NOT_SCREENED));
  }

  @Test
  void aConditionThatKeepsNoDieIsNamed(@TempDir Path folder) {
    assertThat(Cli.refused("screen", LOT, "--where wafer=99 --out", folder.resolve("out")))
        .contains("Cannot find any dies: none meets --where \"wafer=99\".");
  }
}
