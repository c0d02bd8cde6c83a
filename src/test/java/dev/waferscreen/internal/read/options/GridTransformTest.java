package dev.waferscreen.internal.read.options;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GridTransformTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"x-1,y | 2 | 5", "22-x, y+3 | 19 | 8", "-y,X | -5 | 3", "x,y | 3 | 5"})
  void movesTheDieAtThreeFive(String text, long x, long y) {
    GridTransform transform =
        Alignments.parse(List.of("labels=" + text)).ofLabels("1").orElseThrow();
    assertThat(List.of(transform.x(3, 5), transform.y(3, 5))).containsExactly(x, y);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x-1,y", "22-x, y+3", "-y,X", "x,y"})
  void isWrittenAsItIsRead(String text) {
    GridTransform transform = GridTransform.parse(text).orElseThrow();
    assertThat(GridTransform.parse(transform.toString())).contains(transform);
  }

  @Property(seed = "1")
  void itsInverseUndoesIt(
      @ForAll boolean swaps,
      @ForAll boolean mirrorsX,
      @ForAll boolean mirrorsY,
      @ForAll short dx,
      @ForAll short dy) {
    GridTransform transform =
        new GridTransform(swaps, mirrorsX ? -1 : 1, mirrorsY ? -1 : 1, dx, dy);

    assertThat(transform.then(transform.inverse())).isEqualTo(GridTransform.NONE);
  }
}
