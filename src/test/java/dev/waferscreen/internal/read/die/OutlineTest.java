package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.lot.Move;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlineTest {
  /** A round wafer with a flat, of which a tenth fails. */
  private static List<Outline.Probe> wafer(long seed, int flat) {
    Random random = new Random(seed);
    List<Outline.Probe> dies = new ArrayList<>();
    for (int y = -11; y <= 11 - flat; y++) {
      for (int x = -11; x <= 11; x++) {
        if (x * x + y * y <= 121) {
          dies.add(new Outline.Probe(x, y, Verdict.of(random.nextInt(10) > 0)));
        }
      }
    }
    return dies;
  }

  private static Outline moved(
      List<Outline.Probe> dies, Predicate<Outline.Probe> tested, Move move) {
    return new Outline(
        dies.stream()
            .filter(tested)
            .map(
                die ->
                    new Outline.Probe(
                        (int) move.x(die.x(), die.y()),
                        (int) move.y(die.x(), die.y()),
                        Verdict.PASS))
            .toList());
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "0, -1", "-11, 11", "500, 3"})
  void findsAShiftFirst(int dx, int dy) {
    List<Outline.Probe> dies = wafer(1, 0);

    for (boolean oneStep : List.of(false, true)) {
      assertThat(
              moved(dies, die -> true, Move.NONE.shifted(dx, dy))
                  .movesOnto(new Outline(dies), oneStep))
          .startsWith(Move.NONE.shifted(-dx, -dy));
    }
  }

  @Test
  void aFlatShowsAMirrorThatASymmetricWaferHides() {
    Move mirror = new Move(false, 1, -1, 0, 0);

    assertThat(moved(wafer(1, 2), die -> true, mirror).movesOnto(new Outline(wafer(1, 2)), false))
        .startsWith(mirror);
    assertThat(moved(wafer(1, 0), die -> true, mirror).movesOnto(new Outline(wafer(1, 0)), false))
        .isEmpty();
  }

  @Property(tries = 60, seed = "1")
  void aRunOnThePassesOrTheFailsShowsItsOneTrueMove(@ForAll long seed, @ForAll boolean passes) {
    Random random = new Random(seed);
    Move move =
        new Move(
            random.nextBoolean(),
            -1,
            random.nextBoolean() ? 1 : -1,
            random.nextInt(30),
            -random.nextInt(3));
    List<Outline.Probe> dies = wafer(seed, 0);
    Outline later = moved(dies, die -> die.verdict() == Verdict.of(passes), move);

    assertThat(later.movesOnto(new Outline(dies), !passes)).containsExactly(move.inverse());
    assertThat(new Outline(dies).movesOnto(later, !passes)).containsExactly(move);
    assertThat(move.then(move.inverse())).isEqualTo(Move.NONE);
  }

  @Property(tries = 200, seed = "1")
  void samplesAndStoppedProbesOfOneGridLineUp(@ForAll long seed) {
    Random random = new Random(seed);
    List<Outline.Probe> dies = wafer(seed, random.nextInt(3));
    int row = random.nextInt(19) - 9;
    double share = random.nextDouble();
    List<Predicate<Outline.Probe>> runs =
        List.of(
            die -> die.y() < row,
            die -> random.nextDouble() < share,
            die -> die.verdict() == Verdict.PASS && die.x() > row);

    for (Predicate<Outline.Probe> run : runs) {
      assertThat(moved(dies, run, Move.NONE).movesOnto(new Outline(dies), false)).isEmpty();
    }
    Outline resumed = moved(dies, die -> die.y() > row - 3, Move.NONE);
    assertThat(
            moved(dies, die -> die.y() >= row, Move.NONE)
                .movesOnto(new Outline(dies.stream().filter(die -> die.y() < row).toList()), true))
        .isEmpty();
    assertThat(
            moved(dies, die -> die.y() > 0 && die.y() < 4, Move.NONE)
                .movesOnto(moved(dies, die -> die.y() < 0 && die.y() > -4, Move.NONE), true))
        .isEmpty();
    assertThat(resumed.movesOnto(moved(dies, die -> die.y() < row, Move.NONE), true)).isEmpty();
  }

  @Test
  void aProbeThatStoppedStillShowsItsShift() {
    List<Outline.Probe> dies = wafer(1, 0);
    Outline stopped =
        moved(dies, die -> die.y() < -2 && die.verdict() == Verdict.PASS, Move.NONE.shifted(1, 0));

    assertThat(stopped.movesOnto(new Outline(dies), false)).startsWith(Move.NONE.shifted(-1, 0));
  }
}
