package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** On every way into a stage, a refusal names a Param where a command would name an option. */
class StageCallsTest {
  private static final String[] TOO_MANY_TESTS =
      IntStream.rangeClosed(0, SizeLimits.TESTS).mapToObj(i -> "t" + i).toArray(String[]::new);

  private static Dataset<Row> lot;
  private static Dataset<Row> withoutWafers;
  private static CicModel scaledWithinWafers;

  @BeforeAll
  static void fit() {
    lot = TestSpark.smallLot();
    withoutWafers = lot.drop("wafer");
    scaledWithinWafers = paper().setScaleWithin("wafer").fit(lot);
  }

  private static CicClassifier paper() {
    return new CicClassifier().setInputCols(Lots.tests(lot));
  }

  private static void assertRefused(ThrowingCallable call, String words) {
    assertThatThrownBy(call)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("--");
  }

  @Test
  void aFitNamesParamsThatExcludeEachOther() {
    assertRefused(
        () -> paper().setTop(2).setMaxGoodShare(0.1).fit(lot),
        "only one of top, cics, and the shares minDefectiveShare and maxGoodShare");
  }

  @Test
  void aFitNamesTheParamThatTheDiesCannotServe() {
    assertRefused(
        () -> paper().setTrainDefective("9000").fit(lot), "9000 defective dies for trainDefective");
  }

  @Test
  void aFitToOneClassPointsToLabelCol() {
    assertRefused(() -> paper().fit(lot.where("label = 0")), "Check that labelCol");
  }

  @Test
  void anEstimatorsSchemaCheckNamesWaferCol() {
    assertRefused(
        () -> paper().setScaleWithin("wafer").transformSchema(withoutWafers.schema()),
        "Name it with waferCol.");
  }

  @Test
  void aModelsSchemaCheckNamesWaferCol() {
    assertRefused(
        () -> scaledWithinWafers.transformSchema(withoutWafers.schema()), "Name it with waferCol.");
  }

  @Test
  void scoringNamesWaferCol() {
    assertRefused(() -> scaledWithinWafers.transform(withoutWafers), "Name it with waferCol.");
  }

  @Test
  void retuningNamesWaferCol() {
    assertRefused(() -> scaledWithinWafers.retune(withoutWafers), "Name it with waferCol.");
  }

  @Test
  void theScalerNamesLotCol() {
    DriftScaler scaler = new DriftScaler().setInputCols(Lots.tests(lot)).setScaleWithin("lot");
    assertRefused(() -> scaler.transform(lot.drop("lot")), "Name it with lotCol.");
  }

  @Test
  void theScalersSchemaCheckNamesInputCols() {
    assertRefused(
        () -> new DriftScaler().setInputCols(TOO_MANY_TESTS).transformSchema(lot.schema()),
        "Offer fewer with inputCols.");
  }

  @Test
  void theScreenNamesInputCols() {
    assertRefused(
        () -> new OutlierScreen().setInputCols(TOO_MANY_TESTS).transform(lot),
        "Offer fewer with inputCols.");
  }

  @Test
  void theScreensSchemaCheckNamesParamsThatExcludeEachOther() {
    OutlierScreen screen = new OutlierScreen().setBudget("1%").setSigmas(6);
    assertRefused(() -> screen.transformSchema(lot.schema()), "both budget and sigmas");
  }
}
