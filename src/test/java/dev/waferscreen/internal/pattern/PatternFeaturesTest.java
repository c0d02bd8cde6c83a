package dev.waferscreen.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.RoundWafer;
import dev.waferscreen.testing.RoundWafer.Die;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternFeaturesTest {
  private static final RoundWafer SCRATCHED = RoundWafer.with(WaferPattern.SCRATCH, 18);

  @Test
  void noFeatureDependsOnRotationMirroringOrTheUnit() {
    List<UnaryOperator<Die>> changes =
        List.of(
            die -> die.at(-die.y(), die.x()),
            die -> die.at(-die.x(), -die.y()),
            die -> die.at(die.y(), die.x()),
            die -> die.at(Math.rint(2.45 * die.x()), Math.rint(3.4 * die.y())),
            die -> die.at(100 - die.x(), die.y()),
            die -> die.at(2.54 * die.x() + 0.3, 4100 * die.y()),
            die -> die.at(Math.round(33.4 * die.x()) / 10.0, Math.round(21.5 * die.y()) / 10.0));
    Map<String, Double> features = PatternFeatures.of(SCRATCHED.binMap());

    assertThat(changes)
        .allSatisfy(
            change ->
                assertThat(PatternFeatures.of(SCRATCHED.map(change).binMap())).isEqualTo(features));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001, 0.5, 1})
  void everyFeatureIsFinite(double share) {
    assertThat(PatternFeatures.of(RoundWafer.random(12, share, 1).binMap()).values())
        .allMatch(Double::isFinite);
  }

  @Test
  void theCoefficientsCoverEveryFeatureThatCanVary() {
    List<String> unused = new ArrayList<>(PatternFeatures.of(SCRATCHED.binMap()).keySet());
    Coefficients.load("patterns.csv").terms().forEach(term -> unused.remove(term.feature()));

    assertThat(unused).containsExactly("inner_cluster.on_edge");
  }
}
