package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightedCicsTest {
  /** The cutoffs of a model that was fitted to pure noise. */
  private static Dataset<Row> cutoffsOnNoise;

  @BeforeAll
  static void fitNoise() {
    cutoffsOnNoise = classifier().fit(lot(300, 100, "randn(7)")).cutoffs();
  }

  /** Noise in six tests. One die in ten is defective, and has the given SQL expression as t0. */
  private static Dataset<Row> lot(int dies, int seed, String defectiveValue) {
    return TestSpark.session()
        .range(0, dies, 1, 2)
        .selectExpr(
            Stream.concat(
                    Stream.of(
                        "cast(id % 10 = 0 as int) label",
                        "if(id % 10 = 0, " + defectiveValue + ", randn(" + seed + ")) t0"),
                    IntStream.range(1, 6)
                        .mapToObj(test -> "randn(" + (seed + 10 * test) + ") t" + test))
                .toArray(String[]::new));
  }

  private static WeightedCicClassifier classifier() {
    return new WeightedCicClassifier().setInputCols("t0", "t1", "t2", "t3", "t4", "t5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.25", "5 + rand(7)", "if(id % 20 = 0, 5, -5) + rand(7)"})
  void findsSpikesAndTails(String defect) {
    CicModel model = classifier().fit(lot(1000, 100, defect));

    assertThat(model.cics().first().getString(0)).isEqualTo("t0");
    assertThat(new KappaEvaluator().evaluate(model.transform(lot(2000, 200, defect))))
        .isGreaterThan(0.97);
  }

  @Test
  void learnsFromTwoDefectiveDies() {
    CicModel model = classifier().fit(lot(20, 100, "9 + rand(7)"));

    assertThat(new KappaEvaluator().evaluate(model.transform(lot(2000, 200, "9 + rand(7)"))))
        .isGreaterThan(0.9);
  }

  @Test
  void theTunedKappaIsOutOfFoldAndSoNearZeroOnNoise() {
    assertThat(cutoffsOnNoise.where("chosen").first().<Double>getAs("kappa")).isLessThan(0.15);
  }

  @Test
  void noOutOfFoldScoreIsBelowZero() {
    assertThat(cutoffsOnNoise.where("cutoff < 0").isEmpty()).isTrue();
  }

  @Test
  void keepsWithinItsCaps() {
    Dataset<Row> lot = TestSpark.sampleLot();

    Dataset<Row> cics =
        new WeightedCicClassifier()
            .setInputCols(Lots.tests(lot))
            .setMaxCics(5)
            .setMaxTests(3)
            .fit(lot)
            .cics();

    assertThat(cics.count()).isBetween(3L, 5L);
    assertThat(cics.select("test").distinct().count()).isEqualTo(3);
  }
}
