package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.core.InputException;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ParamsTest {
  static Stream<Arguments> wrongValues() {
    CicClassifier paper = new CicClassifier();
    return Stream.of(
        Arguments.of(paper, "bins", 2),
        Arguments.of(paper, "digits", -1),
        Arguments.of(paper, "top", 0),
        Arguments.of(paper, "scale", "z"),
        Arguments.of(paper, "rankBy", "z"),
        Arguments.of(paper, "indicator", "z"),
        Arguments.of(paper, "minDefectiveShare", 1.0),
        Arguments.of(paper, "maxGoodShare", Double.NaN),
        Arguments.of(paper, "trainPatterns", "0"),
        Arguments.of(paper, "trainDefective", "101%"),
        Arguments.of(paper, "trainGood", "some"),
        Arguments.of(paper, "objective", "cost:1"),
        Arguments.of(paper, "batchSize", -1L),
        Arguments.of(paper, "minBatchLabels", 0),
        Arguments.of(new DriftScaler(), "scaleWithin", "die"),
        Arguments.of(new DriftScaler(), "scaleBy", "mode"),
        Arguments.of(new WeightedCicClassifier(), "maxCics", 1001),
        Arguments.of(new WeightedCicClassifier(), "maxTests", 0),
        Arguments.of(new CicSelector(), "method", "forest"),
        Arguments.of(new CicSelector(), "tolerance", -0.1),
        Arguments.of(new CicSelector(), "maxTests", 0),
        Arguments.of(new JointCicClassifier(), "maxTests", 257),
        Arguments.of(new OutlierScreen(), "rules", new String[] {"pot"}),
        Arguments.of(new OutlierScreen(), "budget", "51%"),
        Arguments.of(new OutlierScreen(), "sigmas", 1.0),
        Arguments.of(new OutlierScreen(), "badShare", 50.0),
        Arguments.of(new OutlierScreen(), "window", 4),
        Arguments.of(new OutlierScreen(), "components", 0));
  }

  @ParameterizedTest
  @MethodSource("wrongValues")
  void aWrongValueIsRefusedWhenSetAndByItsParamsName(Params stage, String name, Object value) {
    assertThatThrownBy(() -> stage.set(stage.getParam(name), value))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("Cannot use " + name + " ")
        .hasMessageNotContaining("--");
    assertThat(stage.isSet(stage.getParam(name))).isFalse();
  }
}
