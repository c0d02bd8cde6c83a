package dev.waferscreen.internal.learn.joint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JointPlanTest {
  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          good,       defective, references
          5000,       30,        500
          5000,       400,       800
          400,        5000,      800
          5000,       3000,      1000
          240000,     10000,     400
          1000000000, 10000000,  200
          """)
  void referencesGrowWithTheRarerClassAndShrinkOnLargeLots(
      long good, long defective, int references) {
    assertEquals(references, JointPlan.references(good, defective));
  }
}
