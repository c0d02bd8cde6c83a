package dev.waferscreen.internal.report.html;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.picture.DieGrid;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.report.picture.WaferPicture;
import dev.waferscreen.internal.report.picture.WaferPictures;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.junit.jupiter.api.Test;

class ModelPageTest {
  private static final String MARKUP = "</script><img src=x>";

  private final ScoredLot lot = new ScoredLot().heldOut(1, USUAL);

  private static String page(ModelFindings findings, ModelPictures.Wafer... gallery) {
    ModelPictures.Maps maps = new ModelPictures.Maps(new DieGrid(), List.of(gallery), true);
    return ModelPage.html(findings, new ModelPictures(List.of(), maps), WaferLayout.UNKNOWN);
  }

  /** What the page's scripts get. */
  private static JsonNode data(String page) {
    return Json.parse(
        StringUtils.substringBetween(page, "type=\"application/json\">", "</script>"));
  }

  /** Wafer 1 with a defective die that is caught, and then a good one that passes. */
  private JsonNode dataOfTwoDies() {
    WaferPictures pictures = new WaferPictures(ScoredLot.PREDICTOR, Set.of(key(1)));
    pictures.add(
        new ArrayBlock()
            .onWafer(key(1))
            .die(Subset.HOLDOUT, Label.DEFECTIVE, 40e-9)
            .die(Subset.HOLDOUT, Label.GOOD, 10e-9));
    return data(page(lot.findings(), new ModelPictures.Wafer(key(1), true, pictures.of(key(1)))));
  }

  @Test
  void thePageHasTheVerdictAndTheLimitInRealUnits() {
    assertThat(StringEscapeUtils.unescapeHtml4(page(lot.findings())))
        .contains("catches 8 of 10 defective dies", "leak >= 34 nA");
  }

  @Test
  void markupInAWarningOrAWafersNameStaysText() {
    ModelFindings findings = lot.findings(null, List.of(new Warning(Warning.Kind.LEAK, MARKUP)));

    String page = page(findings, new ModelPictures.Wafer(MARKUP, false, new WaferPicture()));

    assertThat(page.contains("<img src=x")).isFalse();
    assertThat(StringEscapeUtils.unescapeHtml4(page).contains(MARKUP)).isTrue();
  }

  @Test
  void aWarningsListIsWholeOnThePage() {
    Listing tests =
        Listing.of(IntStream.rangeClosed(1, 60).mapToObj(test -> "idd" + test).toList());

    String page =
        page(lot.findings(null, List.of(Warning.of(Warning.Kind.LEAK, "See %s.", tests))));

    assertThat(StringUtils.substringBetween(page, "id=\"verdict\"", "</section>"))
        .contains("and 52 more", "idd60");
  }

  @Test
  void aWaferWithoutMeasuredDiesSaysSo() {
    String page = page(lot.findings(), new ModelPictures.Wafer(key(1), false, new WaferPicture()));

    assertThat(data(page).at("/gallery/0/facts").asText()).isEqualTo("No die was measured.");
  }

  @Test
  void aWafersMapComesWithItsCutoffItsYieldAndItsFlags() {
    assertThat(dataOfTwoDies().at("/gallery/0/facts").asText())
        .isEqualTo("Overall cutoff 5. Yield 90.0%. 10 flagged (10.0%).");
  }

  @Test
  void aFlaggedDieOnTheMapHasItsReasonInRealUnits() {
    JsonNode data = dataOfTwoDies();

    // It is at x 0 and y 0, scores 9, and is caught (3). One Cic is active: number 0, at 40 nA.
    assertThat(data.at("/gallery/0/map/cells/0")).hasToString("[0,0,9,3,[1,0,\"40 nA\"]]");
    assertThat(data.get("cics")).hasToString("{\"0\":[\"leak >= 34 nA\",9]}");
  }

  @Test
  void aDieThatPassesHasNoReason() {
    // It is at x 1 and y 0, scores 0, and is good (1).
    assertThat(dataOfTwoDies().at("/gallery/0/map/cells/1")).hasToString("[1,0,0,1]");
  }

  @Test
  void ofMoreThan500WafersThoseThatStandApartOrHaveMoreErrorsAreKept() {
    IntStream.rangeClosed(2, 500).forEach(wafer -> lot.tuned(wafer, USUAL));
    lot.tuned(501, new Confusion(5, 4, 86, 5)).tuned(502, new Confusion(60, 0, 40, 0));

    assertThat(data(page(lot.findings())).get("batches").findValuesAsText("name"))
        .hasSize(500)
        .endsWith("L / 498", "L / 501", "L / 502");
  }
}
