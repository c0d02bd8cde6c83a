package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TestLevelTest {
  private static double[] draw(long seed, int dies, ToDoubleFunction<Random> value) {
    Random random = new Random(seed);
    return DoubleStream.generate(() -> value.applyAsDouble(random)).limit(dies).sorted().toArray();
  }

  private static Optional<TestLevel.Change> change(
      ToDoubleFunction<Random> before, ToDoubleFunction<Random> after) {
    return TestLevel.of(draw(1, 4000, before)).orElseThrow().change(draw(2, 4000, after));
  }

  @Test
  void measuresAShiftInSigmasDespiteOverflowCodes() {
    ToDoubleFunction<Random> coded =
        random -> random.nextInt(100) == 0 ? 9.91e37 : 5 + 0.1 * random.nextGaussian();
    TestLevel.Change change =
        change(coded, random -> coded.applyAsDouble(random) - 0.2).orElseThrow();

    assertThat(change.median()).isCloseTo(4.8, within(0.01));
    assertThat(change.sigmas()).isCloseTo(-2, within(0.15));
    assertThat(change.wider()).isZero();
  }

  @Test
  void seesAWiderSpread() {
    assertThat(
            change(Random::nextGaussian, random -> 3 * random.nextGaussian()).orElseThrow().wider())
        .isCloseTo(3, within(0.25));
  }

  @Test
  void aConstantThatChangesHasMovedInfinitelyFar() {
    assertThat(change(random -> 1, random -> 2).orElseThrow().sigmas()).isInfinite();
  }

  @Test
  void aConstantThatWasRoundedToAFloatHasNotMoved() {
    assertThat(change(random -> 0.1, random -> 0.1f)).isEmpty();
  }

  @Property(seed = "1", tries = 100)
  void noShapeOfASteadyTestIsCalledMoved(
      @ForAll long seed, @ForAll @IntRange(min = 100, max = 2000) int dies) {
    List<ToDoubleFunction<Random>> shapes =
        List.of(
            Random::nextGaussian,
            random -> Math.exp(2 * random.nextGaussian()),
            random -> random.nextInt(2),
            random -> Math.rint(0.4 * random.nextGaussian()),
            random -> random.nextGaussian() + (random.nextBoolean() ? 50 : 0),
            random -> random.nextGaussian() + (random.nextInt(7) == 0 ? 50 : 0));
    for (ToDoubleFunction<Random> shape : shapes) {
      assertThat(
              TestLevel.of(draw(seed, 1000, shape))
                  .orElseThrow()
                  .change(draw(seed + 1, dies, shape)))
          .isEmpty();
    }
  }

  @Test
  void seesATestThatIsStuckAtItsUsualValue() {
    assertThat(change(Random::nextGaussian, random -> 0).orElseThrow().stuck()).isTrue();
  }

  @Test
  void aCoarseTestThatMostlyReadOneValueIsNotStuckAtIt() {
    assertThat(change(random -> random.nextInt(20) == 0 ? 9 : 8, random -> 8)).isEmpty();
  }

  private static final List<double[]> LOTS =
      DoubleStream.of(-3, 0, 0.1, 0.2, 0.3, 0.4, 3)
          .mapToObj(level -> draw(1, 1000, random -> level + random.nextGaussian()))
          .toList();
  private static final TestLevel ACROSS =
      TestLevel.across(LOTS.stream().map(lot -> TestLevel.of(lot).orElseThrow()).toList());

  @Test
  void noLotThatItWasTakenFromIsCalledMoved() {
    assertThat(LOTS).allMatch(lot -> ACROSS.change(lot).isEmpty());
  }

  @Test
  void aLotBeyondAllOthersIsMeasuredFromTheMiddleOne() {
    assertThat(
            ACROSS
                .change(draw(2, 1000, random -> 5.2 + random.nextGaussian()))
                .orElseThrow()
                .sigmas())
        .isCloseTo(5, within(0.4));
  }
}
