package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.options.GridTransform;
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
  private static final GridTransform MIRROR = new GridTransform(false, 1, -1, 0, 0);

  /** A round wafer of which a tenth fails. Its flat cuts off so many rows. */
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
      List<WaferOutline.Probe> dies,
      Predicate<WaferOutline.Probe> tested,
      GridTransform transform) {
    return new WaferOutline(
        dies.stream()
            .filter(tested)
            .map(
                die ->
                    new WaferOutline.Probe(
                        (int) transform.x(die.x(), die.y()),
                        (int) transform.y(die.x(), die.y()),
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
                  .fitsOnto(new WaferOutline(dies), oneStep))
          .startsWith(GridTransform.NONE.shifted(-dx, -dy));
    }
  }

  @Test
  void aFlatShowsAMirror() {
    assertThat(
            moved(wafer(1, 2), die -> true, MIRROR).fitsOnto(new WaferOutline(wafer(1, 2)), false))
        .startsWith(MIRROR);
  }

  @Test
  void aSymmetricWaferHidesAMirror() {
    assertThat(
            moved(wafer(1, 0), die -> true, MIRROR).fitsOnto(new WaferOutline(wafer(1, 0)), false))
        .isEmpty();
  }

  @Property(tries = 60, seed = "1")
  void aRunOnThePassesOrTheFailsShowsItsOneTrueTransform(
      @ForAll long seed, @ForAll boolean passes) {
    Random random = new Random(seed);
    GridTransform transform =
        new GridTransform(
            random.nextBoolean(),
            -1,
            random.nextBoolean() ? 1 : -1,
            random.nextInt(30),
            -random.nextInt(3));
    List<WaferOutline.Probe> dies = wafer(seed, 0);
    WaferOutline later = moved(dies, die -> die.verdict() == Verdict.of(passes), transform);

    assertThat(later.fitsOnto(new WaferOutline(dies), !passes))
        .containsExactly(transform.inverse());
    assertThat(new WaferOutline(dies).fitsOnto(later, !passes)).containsExactly(transform);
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
      assertThat(moved(dies, run, GridTransform.NONE).fitsOnto(new WaferOutline(dies), false))
          .isEmpty();
    }
  }

  @Property(tries = 200, seed = "1")
  void piecesOfOneProbeLineUp(@ForAll long seed) {
    Random random = new Random(seed);
    List<WaferOutline.Probe> dies = wafer(seed, random.nextInt(3));
    int row = random.nextInt(19) - 9;
    WaferOutline stopped = new WaferOutline(dies.stream().filter(die -> die.y() < row).toList());
    assertThat(rows(dies, row, 11).fitsOnto(stopped, true)).as("the rest").isEmpty();
    assertThat(rows(dies, row - 2, 11).fitsOnto(rows(dies, -11, row - 1), true))
        .as("resumed two rows earlier")
        .isEmpty();
    assertThat(rows(dies, 1, 3).fitsOnto(rows(dies, -3, -1), true))
        .as("strips that mirror each other")
        .isEmpty();
  }

  private static WaferOutline rows(List<WaferOutline.Probe> dies, int first, int last) {
    return moved(dies, die -> die.y() >= first && die.y() <= last, GridTransform.NONE);
  }

  @Test
  void aProbeThatStoppedStillShowsItsShift() {
    List<WaferOutline.Probe> dies = wafer(1, 0);
    WaferOutline stopped =
        moved(
            dies,
            die -> die.y() < -2 && die.verdict() == Verdict.PASS,
            GridTransform.NONE.shifted(1, 0));

    assertThat(stopped.fitsOnto(new WaferOutline(dies), false))
        .startsWith(GridTransform.NONE.shifted(-1, 0));
  }
}
