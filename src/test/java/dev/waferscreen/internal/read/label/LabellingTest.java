package dev.waferscreen.internal.read.label;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** How {@code score} reads the labels of a new lot, by what the model remembers. */
class LabellingTest {
  @Test
  void aModelRemembersItsLabelling() {
    Labelling fitted = new Labelling("soft_bin", List.of("1", "2"), List.of(), List.of());

    assertThat(Labelling.ofModel(fitted.notes())).contains(fitted);
  }

  @Test
  void binsJoinedFromALaterTestAreNotRemembered() {
    Labelling joined = new Labelling("hard_bin", List.of(), List.of(), List.of("final.stdf"));

    assertThat(Labelling.ofModel(joined.notes())).isEmpty();
  }

  @Test
  void aStagesLabelColumnIsRememberedAsZeroAndOne() {
    assertThat(Labelling.ofModel(Map.of("labelCol", "returned")))
        .contains(
            new Labelling("returned", List.of("0", "false"), List.of("1", "true"), List.of()));
  }

  @Test
  void goodValuesCanBePassBinsOnlyIfTheyAreNumbers() {
    assertThat(new Labelling("hard_bin", List.of("1", " 2"), List.of(), List.of()).goodBins())
        .containsExactly(1, 2);
    assertThat(new Labelling("hard_bin", List.of("P"), List.of(), List.of()).goodBins()).isEmpty();
  }
}
