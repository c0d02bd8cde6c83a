package dev.waferscreen.internal.report.picture;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Json;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DieGridTest {
  /** One row of good dies, from one x up to another. */
  private static DieGrid row(int from, int to) {
    DieGrid grid = new DieGrid();
    IntStream.range(from, to)
        .forEach(x -> grid.add(x, 0, DieOutcome.GOOD, x, DieGrid.Reasons.NONE));
    return grid;
  }

  /** Each cell is x, y, its highest score and its number of dies. */
  private static JsonNode drawn(DieGrid grid) {
    return grid.toJson(dies -> new long[] {LongStream.of(dies).sum()}, reasons -> Json.object());
  }

  @Test
  void aWaferOf300DiesAcrossHasCellsOfFour() {
    assertThat(drawn(row(-50, 250)).get("size").asInt()).isEqualTo(4);
  }

  @Test
  void sharingCellsLosesNoDie() {
    List<Integer> dies = Json.list(drawn(row(-50, 250)), "cells", cell -> cell.get(3).asInt());

    assertThat(dies.stream().mapToInt(count -> count).sum()).isEqualTo(300);
  }

  @Test
  void gridsWithCellsOfDifferentSizesMergeToTheGridOfAllDies() {
    DieGrid merged = row(-50, 0);
    merged.merge(row(0, 250));

    assertThat(drawn(merged)).isEqualTo(drawn(row(-50, 250)));
  }
}
