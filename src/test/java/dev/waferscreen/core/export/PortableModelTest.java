package dev.waferscreen.core.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules for scoring an exported model, on one that is small enough to score in the head. */
class PortableModelTest {
  private static final String CURVE = "{\"intercept\": -2, \"slope\": 0.05}";
  private static final String JSON =
      """
      {"format": "waferscreen-model", "version": 1, "method": "weighted", "indicator": "count",
       "cics": [
         {"test": "leak", "low": 30, "high": null, "inside": true, "points": 60,
          "n_pos": 5, "n_neg": 0, "units": "nA"},
         {"test": "leak", "low": 10, "high": 40, "inside": false, "points": 40,
          "n_pos": 4, "n_neg": 1, "units": "nA"}],
       "patterns": [], "cutoff": 100,
       "batch_columns": ["lot", "wafer"], "batch_cutoffs": [{"key": ["007", "3"], "cutoff": 60}],
       "probability": {"intercept": -2, "slope": 0.05}}
      """;

  private final PortableModel model = PortableModel.fromJson(JSON);

  @ParameterizedTest
  @CsvSource({"9, 40", "10, 0", "30, 60", "40, 100", ", 0", "NaN, 0", "Infinity, 0"})
  void aRangeHoldsItsLowLimitAndNeitherItsHighOneNorAMissingValue(Double leak, double score) {
    assertThat(model.score(Collections.singletonMap("leak", leak))).isEqualTo(score);
  }

  @ParameterizedTest
  @CsvSource({"007, 3, true", "007, 03, true", "007, 3.0, true", "007, 4, false", "7, 3, false"})
  void aWafersOwnCutoffReachesOnlyThatWafer(String lot, String wafer, boolean flagged) {
    assertThat(model.flags(Map.of("leak", 35), lot, wafer)).isEqualTo(flagged);
  }

  @Test
  void withoutABatchTheOverallCutoffHolds() {
    assertThat(model.flags(Map.of("leak", 35))).isFalse();
    assertThat(model.flags(Map.of("leak", 40))).isTrue();
  }

  @Test
  void refusesADieThatLacksATestByName() {
    assertThatThrownBy(() -> model.score(Map.of("Leak", 35)))
        .hasMessageContaining("without the test 'leak'");
  }

  @Test
  void refusesHalfABatchKey() {
    assertThatThrownBy(() -> model.flags(Map.of("leak", 35), "3"))
        .hasMessageContaining("its key is [lot, wafer]");
  }

  @Test
  void theProbabilityFollowsTheCurve() {
    assertThat(model.probability(40)).hasValue(0.5);
    assertThat(model.probability(100)).hasValueCloseTo(0.9526, within(1e-4));
  }

  @Test
  void withoutACurveThereIsNoProbability() {
    assertThat(PortableModel.fromJson(JSON.replace(CURVE, "null")).probability(40)).isEmpty();
  }

  @Test
  void refusesANewerVersion() {
    assertThatThrownBy(
            () -> PortableModel.fromJson("{\"format\":\"waferscreen-model\",\"version\":4}"))
        .hasMessageContaining("version 4 is newer");
  }

  @Test
  void refusesAModelThatLacksFields() {
    assertThatThrownBy(
            () -> PortableModel.fromJson("{\"format\":\"waferscreen-model\",\"version\":1}"))
        .hasMessageContaining("it is damaged");
  }

  @Test
  void refusesJsonOfAnotherFormat() {
    assertThatThrownBy(() -> PortableModel.fromJson("[]"))
        .hasMessageContaining("its format is not");
  }
}
