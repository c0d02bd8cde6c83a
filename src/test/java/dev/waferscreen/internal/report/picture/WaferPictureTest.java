package dev.waferscreen.internal.report.picture;

import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class WaferPictureTest {
  @Test
  void noBinOfAWafersScoresStraddlesItsCutoff() {
    WaferPicture wafer = new WaferPicture();
    wafer.add(0, Label.GOOD, 50);
    wafer.add(49, Label.GOOD, 50);
    wafer.add(50, Label.DEFECTIVE, 50);
    wafer.add(120, Label.UNKNOWN, 50);

    // Each is its lower end, and its unlabelled, good and defective dies.
    assertThat(wafer.distribution(true).get("bins"))
        .hasToString("[[-1.0,0,1,0],[47.0,0,1,0],[50.0,0,0,1],[119.0,1,0,0]]");
  }

  @Test
  void aWaferThatIsNotWantedGetsNoMap() {
    DiePredictor predictor =
        new DiePredictor(new Scorer(List.of(ScoredLot.LEAK)), Map.of(), ScoredLot.CUTOFF);
    WaferPictures pictures = new WaferPictures(predictor, Set.of(key(1)));

    pictures.add(new ArrayBlock().onWafer(key(2)).die(Subset.TUNE, Label.GOOD, 0));

    assertThat(pictures.of(key(2)).grid().isEmpty()).isTrue();
  }
}
