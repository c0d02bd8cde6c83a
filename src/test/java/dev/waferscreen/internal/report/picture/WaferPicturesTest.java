package dev.waferscreen.internal.report.picture;

import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.testing.ArrayBlock;
import java.util.Set;
import org.junit.jupiter.api.Test;

class WaferPicturesTest {
  @Test
  void aWaferThatIsNotWantedGetsNoMap() {
    WaferPictures pictures = new WaferPictures(ScoredLot.PREDICTOR, Set.of(key(1)));

    pictures.add(new ArrayBlock().onWafer(key(2)).die(Subset.TUNE, Label.GOOD, 0));

    assertThat(pictures.of(key(2)).grid().isEmpty()).isTrue();
  }
}
