package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.check.AbsentTests;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnscoredDiesTest {
  private static AbsentTests.Gap gap(String wafer, String step) {
    return new AbsentTests.Gap(
        KeyText.of(List.of("L", wafer, "w" + wafer + ".stdf", step)), 60, List.of("leak"));
  }

  @Test
  void aRefusalNamesTheWaferTheFileAndTheTest() {
    UnscoredDies unscored = new UnscoredDies(List.of(gap("2", "CP1"), gap("3", "")), lit(""));

    assertThatThrownBy(() -> unscored.refuse("score"))
        .hasMessageStartingWith(
            "Cannot score: 60 dies of the wafer L / 2 in w2.stdf lack the Cic's test 'leak' after"
                + " CP1, and tests are lacking in 'L / 3 / w3.stdf' too.");
  }

  @Test
  void theWarningIsADoubt() {
    Warnings warnings = new Warnings();

    new UnscoredDies(List.of(gap("2", "")), lit("")).warn(warnings);

    assertThat(warnings.list())
        .singleElement()
        .matches(Warning::isDoubt)
        .asString()
        .contains("get no score", "L / 2");
  }
}
