package dev.waferscreen.internal.read.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.testing.SmallLots;
import dev.waferscreen.testing.TestSpark;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelCodesTest {
  private final Warnings warnings = new Warnings();

  private static List<String> words(String text) {
    return List.of(StringUtils.split(text));
  }

  /** A letter for each die: G if it is good, D if it is defective, and ? if that is unknown. */
  private String classes(RawDies dies, String column, String good, String defective) {
    Labelling given = new Labelling(column, words(good), words(defective), List.of());
    Column codes =
        LabelCodes.codes(dies, given.withColumn(LabelCodes.column(dies, given)), warnings);
    Map<Integer, String> letters =
        Map.of(Label.GOOD, "G", Label.DEFECTIVE, "D", Label.UNKNOWN, "?");
    return dies.table().select(codes).collectAsList().stream()
        .map(die -> letters.get(die.getInt(0)))
        .collect(Collectors.joining(" "));
  }

  private static RawDies labels(String values) {
    return SmallLots.of("label string", StringUtils.split(values));
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 0.0 01, '', '', G D G D",
    "FALSE true, '', '', G D",
    "0 NA <NA> -- 1, '', '', G ? ? ? D",
    "Pass PASS open n/a, pass, '', G G D ?",
    "1 2 7.0, '', 7, G G D",
    "NA ok, NA, '', G D"
  })
  void valuesBecomeClasses(String values, String good, String defective, String classes) {
    assertThat(classes(labels(values), "", good, defective)).isEqualTo(classes);
    assertThat(warnings.list()).isEmpty();
  }

  @Test
  void withBothListsTheOtherValuesAreUnknownAndNamed() {
    assertThat(classes(labels("ok open retest"), "", "ok", "open")).isEqualTo("G D ?");
    assertThat(warnings.list())
        .singleElement()
        .asString()
        .contains("'retest'", "count as unlabelled");
  }

  @Test
  void aValueThatNoDieHasIsPointedOut() {
    assertThat(classes(labels("pass fail"), "", "passs", "")).isEqualTo("D D");
    assertThat(warnings.list())
        .singleElement()
        .asString()
        .contains("No die has 'passs'", "'fail', 'pass'");
  }

  @Test
  void aLabelWithAThirdValueIsNotGuessed() {
    assertThatThrownBy(() -> classes(labels("0 1 2"), "", "", ""))
        .hasMessageContaining("has the values '0', '1', '2'");
  }

  @Test
  void zeroAndOneUnderAnotherNameAreNotGuessed() {
    assertThatThrownBy(() -> classes(SmallLots.of("result int", "0", "1"), "result", "", ""))
        .hasMessageContaining("--good");
  }

  @Test
  void aColumnOfMeasurementsHasTooManyValuesForALabel() {
    RawDies dies = labels("0").withTable(TestSpark.session().range(30_000).toDF("label"));

    assertThatThrownBy(() -> classes(dies, "", "0", ""))
        .hasMessageStartingWith("Cannot handle 10,001 or more different labels in 'label'");
  }

  @Test
  void anEmptyCellIsUnknownEvenWhereEveryOtherValueIsDefective() {
    RawDies dies = SmallLots.of("label string", "ok", "", "open");

    assertThat(classes(dies, "", "ok", "")).isEqualTo("G ? D");
  }

  @Test
  void oneValueCannotBeBothGoodAndDefective() {
    assertThatThrownBy(() -> classes(labels("a b"), "", "a", "A"))
        .hasMessageContaining("both --good and --defective");
  }

  @Test
  void withoutALabelColumnTheTestersVerdictIsTheLabel() {
    RawDies dies =
        SmallLots.of(
            "hard_bin int, tester_verdict string", "1,", "5,", "2,pass", "1,fail", "1,none", ",");

    assertThat(classes(dies, "", "", "")).isEqualTo("G D G D ? ?");
  }

  @Test
  void theBinOfAnAbortedPartIsNoLabelEvenWhereItIsListed() {
    RawDies dies =
        SmallLots.of("soft_bin int, tester_verdict string", "1,pass", "9,fail", "9,none");

    assertThat(classes(dies, "soft_bin", "1", "")).isEqualTo("G D ?");
  }

  @Test
  void aLotWithoutLabelsIsPointedToScreen() {
    assertThatThrownBy(() -> classes(SmallLots.of("lable int", "1"), "", "", ""))
        .hasMessageContainingAll("The nearest name is 'lable'", "waferscreen screen");
  }
}
