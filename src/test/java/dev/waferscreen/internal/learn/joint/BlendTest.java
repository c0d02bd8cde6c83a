package dev.waferscreen.internal.learn.joint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class BlendTest {
  @Test
  void aShareThatIsFarAheadIsTaken() {
    assertEquals(0.6, Blend.share(0, 5000, 9000, 9500, 9000, -100));
  }

  @Test
  void aModelThatDoesClearHarmGetsNothing() {
    assertEquals(0, Blend.share(0, -10, -30, -60, -100, -200));
  }

  @Test
  void sharesThatDoAlikeAreAveraged() {
    assertEquals(0.5, Blend.share(0, 0, 0, 0, 0, 0.1));
  }
}
