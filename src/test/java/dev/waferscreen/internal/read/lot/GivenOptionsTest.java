package dev.waferscreen.internal.read.lot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.testing.Reading;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GivenOptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"x-1,y|2|5", "22-x, y+3|19|8", "-y,X|-5|3", "x,y|3|5"})
  void anAlignmentGivesTheNewCoordinatesAndIsWrittenAsItIsRead(String text, long x, long y) {
    GridTransform move = Alignments.parse(List.of("labels=" + text)).ofLabels("1").orElseThrow();

    assertThat(List.of(move.x(3, 5), move.y(3, 5))).containsExactly(x, y);
    assertThat(GridTransform.parse(move.toString())).contains(move);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "align=CP2",
        "align=CP2=x,x",
        "align=CP2=2x,y",
        "align==x,y",
        "align=a=x,y;A=y,x",
        "role=a",
        "role=a=bin",
        "role=a=x,b=x",
        "role=a=test:1"
      })
  void aMistakeIsRefusedWithTheOptionsName(String option) {
    assertThatThrownBy(() -> Reading.options(option))
        .hasMessageStartingWith("Cannot use --" + option.split("=", 2)[0]);
  }
}
