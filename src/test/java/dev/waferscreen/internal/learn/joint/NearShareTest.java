package dev.waferscreen.internal.learn.joint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class NearShareTest {
  @Test
  void aShareThatIsFarAheadIsTaken() {
    assertEquals(0.6, NearShare.share(0, 5000, 9000, 9500, 9000));
  }

  @Test
  void aNearnessThatDoesClearHarmGetsNothing() {
    assertEquals(0, NearShare.share(0, -10, -30, -60, -100));
  }

  @Test
  void sharesThatDoAlikeAreAveraged() {
    assertEquals(0.4, NearShare.share(0, 0, 0, 0, 0.1));
  }
}
