package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.lot.GridTransform;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaferOutlineTest {
  /** A round wafer with a flat, of which a tenth fails. */
  private static List<WaferOutline.Probe> wafer(long seed, int flat) {
    Random random = new Random(seed);
    List<WaferOutline.Probe> dies = new ArrayList<>();
    for (int y = -11; y <= 11 - flat; y++) {
      for (int x = -11; x <= 11; x++) {
        if (x * x + y * y <= 121) {
          dies.add(new WaferOutline.Probe(x, y, Verdict.of(random.nextInt(10) > 0)));
        }
      }
    }
    return dies;
  }

  private static WaferOutline moved(
      List<WaferOutline.Probe> dies, Predicate<WaferOutline.Probe> tested, GridTransform move) {
    return new WaferOutline(
        dies.stream()
            .filter(tested)
            .map(
                die ->
                    new WaferOutline.Probe(
                        (int) move.x(die.x(), die.y()),
                        (int) move.y(die.x(), die.y()),
                        Verdict.PASS))
            .toList());
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "0, -1", "-11, 11", "500, 3"})
  void findsAShiftFirst(int dx, int dy) {
    List<WaferOutline.Probe> dies = wafer(1, 0);

    for (boolean oneStep : List.of(false, true)) {
      assertThat(
              moved(dies, die -> true, GridTransform.NONE.shifted(dx, dy))
                  .movesOnto(new WaferOutline(dies), oneStep))
          .startsWith(GridTransform.NONE.shifted(-dx, -dy));
    }
  }

  @Test
  void aFlatShowsAMirrorThatASymmetricWaferHides() {
    GridTransform mirror = new GridTransform(false, 1, -1, 0, 0);

    assertThat(moved(wafer(1, 2), die -> true, mirror).movesOnto(new WaferOutline(wafer(1, 2)), false))
        .startsWith(mirror);
    assertThat(moved(wafer(1, 0), die -> true, mirror).movesOnto(new WaferOutline(wafer(1, 0)), false))
        .isEmpty();
  }

  @Property(tries = 60, seed = "1")
  void aRunOnThePassesOrTheFailsShowsItsOneTrueMove(@ForAll long seed, @ForAll boolean passes) {
    Random random = new Random(seed);
    GridTransform move =
        new GridTransform(
            random.nextBoolean(),
            -1,
            random.nextBoolean() ? 1 : -1,
            random.nextInt(30),
            -random.nextInt(3));
    List<WaferOutline.Probe> dies = wafer(seed, 0);
    WaferOutline later = moved(dies, die -> die.verdict() == Verdict.of(passes), move);

    assertThat(later.movesOnto(new WaferOutline(dies), !passes)).containsExactly(move.inverse());
    assertThat(new WaferOutline(dies).movesOnto(later, !passes)).containsExactly(move);
    assertThat(move.then(move.inverse())).isEqualTo(GridTransform.NONE);
  }

  @Property(tries = 200, seed = "1")
  void samplesAndStoppedProbesOfOneGridLineUp(@ForAll long seed) {
    Random random = new Random(seed);
    List<WaferOutline.Probe> dies = wafer(seed, random.nextInt(3));
    int row = random.nextInt(19) - 9;
    double share = random.nextDouble();
    List<Predicate<WaferOutline.Probe>> runs =
        List.of(
            die -> die.y() < row,
            die -> random.nextDouble() < share,
            die -> die.verdict() == Verdict.PASS && die.x() > row);

    for (Predicate<WaferOutline.Probe> run : runs) {
      assertThat(moved(dies, run, GridTransform.NONE).movesOnto(new WaferOutline(dies), false)).isEmpty();
    }
    WaferOutline resumed = moved(dies, die -> die.y() > row - 3, GridTransform.NONE);
    assertThat(
            moved(dies, die -> die.y() >= row, GridTransform.NONE)
                .movesOnto(new WaferOutline(dies.stream().filter(die -> die.y() < row).toList()), true))
        .isEmpty();
    assertThat(
            moved(dies, die -> die.y() > 0 && die.y() < 4, GridTransform.NONE)
                .movesOnto(moved(dies, die -> die.y() < 0 && die.y() > -4, GridTransform.NONE), true))
        .isEmpty();
    assertThat(resumed.movesOnto(moved(dies, die -> die.y() < row, GridTransform.NONE), true)).isEmpty();
  }

  @Test
  void aProbeThatStoppedStillShowsItsShift() {
    List<WaferOutline.Probe> dies = wafer(1, 0);
    WaferOutline stopped =
        moved(dies, die -> die.y() < -2 && die.verdict() == Verdict.PASS, GridTransform.NONE.shifted(1, 0));

    assertThat(stopped.movesOnto(new WaferOutline(dies), false)).startsWith(GridTransform.NONE.shifted(-1, 0));
  }
}
