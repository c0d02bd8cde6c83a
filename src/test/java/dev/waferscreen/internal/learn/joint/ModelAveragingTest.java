package dev.waferscreen.internal.learn.joint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** The arguments say by how much the shares 0, 0.2, 0.4, 0.6, 0.8 and 1 lower the loss. */
class ModelAveragingTest {
  @Test
  void aShareThatIsFarAheadIsTaken() {
    assertEquals(0.6, ModelAveraging.share(0, 5000, 9000, 9500, 9000, -100));
  }

  @Test
  void aModelThatDoesClearHarmGetsNothing() {
    assertEquals(0, ModelAveraging.share(0, -10, -30, -60, -100, -200));
  }

  @Test
  void sharesThatDoAlikeAreAveraged() {
    assertEquals(0.5, ModelAveraging.share(0, 0, 0, 0, 0, 0.1));
  }
}
