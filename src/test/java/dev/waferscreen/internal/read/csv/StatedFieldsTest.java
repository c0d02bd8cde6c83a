package dev.waferscreen.internal.read.csv;

import static dev.waferscreen.internal.read.csv.DatalogField.LOT;
import static dev.waferscreen.internal.read.csv.DatalogField.TIME;
import static dev.waferscreen.internal.read.csv.DatalogField.WAFER;
import static dev.waferscreen.internal.read.csv.Datalogs.DIES;
import static dev.waferscreen.internal.read.csv.Datalogs.HEADER;
import static dev.waferscreen.internal.read.csv.Datalogs.TABLE;
import static dev.waferscreen.internal.read.csv.Datalogs.assertDies;
import static dev.waferscreen.internal.read.csv.Datalogs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatedFieldsTest {
  /** Ways in which testers write that the lot is L1, and the wafer 3. */
  static Stream<String> lotAndWafer() {
    return Stream.of(
"""
LOT_ID:L1
WAFER_ID:3
""",
"""
Lot,L1
Sub Lot,9
Wafer,3
Wafer Size,200
""",
"""
Datalog for Lot Number,L1
Datalog for SubLot Number,3
""",
"""
# Lot No. = L1
# Wafer ID = 3
Dies per wafer: 120
""",
        "Lot:,L1,Operator:,bob,Wafer:,3\n",
        "Lot,L1,Wafer,3,Operator,bob\n",
        "Program: my prog Lot ID: L1 Sub Lot: 9 Wafer: 3 Tester Name: T1\n",
"""
[LotID],L1,,,
[WaferNo],3,,,
""",
"""
Lot,Wafer,Operator
L1,3,bob
""",
        "Lot L1 Wafer 3\n");
  }

  @ParameterizedTest
  @MethodSource("lotAndWafer")
  void lotAndWaferAreReadAboveOrBelowTheDies(String notes) {
    for (String text : List.of(notes + TABLE, TABLE + notes)) {
      assertThat(read(text).blocks())
          .extracting(block -> block.get(LOT), block -> block.get(WAFER))
          .containsExactly(tuple("L1", "3"));
    }
  }

  @ParameterizedTest
  @MethodSource("lotAndWafer")
  void eachOfTwoJoinedFilesKeepsItsOwnLot(String notes) {
    for (String text : List.of(notes + TABLE, TABLE + notes)) {
      CsvFileSummary joined = read(text + text.replace("L1", "L2"));

      assertDies(joined, 6);
      assertThat(joined.blocks())
          .extracting(block -> block.get(LOT), block -> block.get(WAFER))
          .containsExactly(tuple("L1", "3"), tuple("L2", "3"));
    }
  }

  @Test
  void aColumnWithValuesWinsOverTheTitle() {
    CsvFileSummary file =
        read(
"""
Lot,L1
Wafer,3
lot,wafer,x,y,idd
L9,,0,0,1.5
""");

    assertThat(file.blocks()).containsExactly(Map.of(WAFER, "3"));
  }

  @Test
  void mayStandRightBelowTheHeader() {
    CsvFileSummary file = read(HEADER + "Lot,L1,Wafer,3\n" + DIES);

    assertDies(file, 3);
    assertThat(file.blocks()).endsWith(Map.of(LOT, "L1", WAFER, "3"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Beginning Time: 2026-1-25 8:00:00 PM\n",
"""
StartTime,2026_01_25 20:00:00
Date,2026_02_01 10:00:00
""",
"""
Start Date,01/25/2026
Start Time,20:00
""",
        "Date,25.01.2026,20:00:00\n",
        "Start Time,Sun Jan 25 20:00:00 2026\n"
      })
  void theStartIsReadInManyForms(String title) {
    String seconds = String.valueOf(Instant.parse("2026-01-25T20:00:00Z").getEpochSecond());

    assertThat(read(title + TABLE).blocks()).containsExactly(Map.of(TIME, seconds));
  }

  @Test
  void aStartWhoseDayAndMonthCouldBeSwappedIsNotUsed() {
    assertThat(read("Start Time,01/05/2026 08:00:00\n" + TABLE).states(TIME)).isFalse();
  }
}
