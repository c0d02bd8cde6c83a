package dev.waferscreen.internal.read.label;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.testing.SmallLots;
import dev.waferscreen.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelJoinTest {
  private static final String PLACES = "wafer string, x int, y int";
  private static final String LABELS = PLACES + ", label int";

  private static final Warnings OF_FOUR_DIES = new Warnings();
  private static LabelJoin fourDies;

  private final Warnings warnings = new Warnings();

  private LabelJoin join(RawDies dies, RawDies labels) {
    return LabelJoin.of(dies, labels, col("label"), ReadOptions.DEFAULT.dies(), warnings);
  }

  /** Die 0 has one label twice, 1 has one, 2 has two that conflict, and 3 has none. */
  @BeforeAll
  static void joinFourDies() {
    RawDies dies = SmallLots.of(PLACES, "3,0,0", "3,1,0", "3,2,0", "3,3,0");
    RawDies labels =
        SmallLots.of(
            LABELS, "03,0,0,1", "03,0,0,1", "03,1,0,0", "03,2,0,0", "03,2,0,1", "04,0,0,1");
    fourDies = LabelJoin.of(dies, labels, col("label"), ReadOptions.DEFAULT.dies(), OF_FOUR_DIES);
  }

  @Test
  void eachDieGetsOneLabelOrNoneAndIsNeverMultiplied() {
    assertThat(TestSpark.sorted(fourDies.table(), "x", DieTable.LABEL))
        .containsExactly("0,1", "1,0", "2,-1", "3,-1");
  }

  @Test
  void countsWhatDidNotMatch() {
    assertThat(fourDies.matches())
        .returns("wafer, x, y", LabelMatches::key)
        .returns(2L, LabelMatches::matched)
        .returns(1L, LabelMatches::unmatched)
        .returns(1L, LabelMatches::conflicting)
        .returns(1L, LabelMatches::unused);
  }

  @Test
  void warnsOfWhatDidNotMatch() {
    assertThat(OF_FOUR_DIES.list().toString())
        .contains("conflicting labels", "Only 3 of the 4 dies found a label");
  }

  @Test
  void labelsOfAnotherLotAreRefusedWithADieOfEach() {
    RawDies dies = SmallLots.of("lot string, " + PLACES, "A,1,0,0");
    RawDies labels = SmallLots.of("lot string, " + LABELS, "A.1,1,0,0,1");

    assertThatThrownBy(() -> join(dies, labels))
        .hasMessageContainingAll("[A, 1, 0, 0]", "[A.1, 1, 0, 0]", "--lot-column none");
  }

  @Test
  void labelsWithoutAWaferCannotServeTwoWafers() {
    RawDies labels = SmallLots.of("x int, y int, label int", "0,0,1");

    assertThatThrownBy(() -> join(SmallLots.of(PLACES, "1,0,0", "2,0,0"), labels))
        .hasMessageContaining("more than one wafer, and the labels do not say which");
  }

  @Test
  void tablesThatShareNoKeyAreRefused() {
    RawDies labels = SmallLots.of("part_id string, label int", "7,1");

    assertThatThrownBy(() -> join(SmallLots.of(PLACES, "1,0,0"), labels))
        .hasMessageContaining("both tables need x and y, or a part id");
  }

  @ParameterizedTest
  @CsvSource({"P1, P2, 1", "SN80417, SN99120, 0"})
  void partIdsThatLookLikeCountersJoinWithAWarning(String first, String second, int warned) {
    RawDies labels = SmallLots.of("part_id string, label int", first + ",1", second + ",0");

    assertThat(join(SmallLots.of("part_id string", first, second), labels).matches().matched())
        .isEqualTo(2);
    assertThat(warnings.list()).hasSize(warned);
  }
}
