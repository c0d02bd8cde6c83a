package dev.waferscreen.internal.report.picture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Label;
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
}
