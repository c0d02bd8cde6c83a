package dev.waferscreen.internal.read.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.SpecWord;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Testers' layouts, without Spark. In the texts, a tilde ends a row. */
class DatalogTest {
  private static final String HEADER = "X,Y,HBIN,idd,vth~";
  private static final String DIES = "0,0,1,1.5,2.5~1,0,5,9.5,2.25~2,0,1,1.75,2.5~";
  private static final String TABLE = HEADER + DIES;

  private static CsvFileSummary read(String text) {
    byte[] bytes = text.replace('~', '\n').getBytes(UTF_8);
    return CsvFileSummary.of(
        new InputFile(URI.create("file:/lot.csv"), InputFile.Format.CSV),
        () -> new UnpackedStream(new ByteArrayInputStream(bytes), "lot.csv"),
        ReadOptions.DEFAULT);
  }

  private static void assertDies(CsvFileSummary file, int dies) {
    for (String test : new String[] {"idd", "vth"}) {
      assertThat(file.header().names()).contains(test);
      assertThat(file.columns().get(file.header().names().indexOf(test)))
          .isEqualTo(new CsvFileSummary.Contents(dies, false, 0, ""));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "Unit,,,mA,V~LimitL,,,0,1~LimitU,,,5,3~Bias1,,,5V,2~",
        HEADER + "Tests#,,,7,8~Notes,,,p1,p2~Unit,,,mA,V~HighL,,,5,3~Odd,,,,~LowL,,,0,1~",
        HEADER + ",,,5,3~,,,0,1~,,,mA,V~",
        HEADER + ",,,100,101~,,,mA,V~,,,0,1~,,,5,3~# end of limits~",
        ",,,idd,vth~,,,5,3~,,,0,1~,,,mA,V~X,Y,HBIN,100,101~",
        "Test Name,prog~Test Name,,,idd,vth~Test Number,,,1.1,1.2~Lower Limit,,,0,1~Upper"
            + " Limit,,,5,3~Units,,,mA,V~~X,Y,HBIN~",
        ",,Item,idd,vth~,,Max,5,3~,,Min,0,1~X,Y,HBIN,mA,V~",
        "X,Y,HBIN,100,101~Test Name,,,idd,vth~Unit,,,mA,V~LSL,,,0,1~USL,,,5,3~",
        "Units,,,mA,V~Low,,,0,1~High,,,5,3~" + HEADER,
        "Bin,Count,Yield~1,2,66.7~5,1,33.3~" + HEADER + "Unit,,,mA,V~Low,,,0,1~High,,,5,3~"
      })
  void readsNamesUnitsAndLimits(String top) {
    for (int copies = 1; copies <= 2; copies++) {
      CsvFileSummary file = read((top + DIES).repeat(copies));

      assertDies(file, 3 * copies);
      assertThat(file.header().test(3, file.decimal()))
          .isEqualTo(new TestDefinition("idd", "mA", 0, 5));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LOT_ID:L1~WAFER_ID:3~",
        "Lot,L1~Sub Lot,9~Wafer,3~Wafer Size,200~",
        "Datalog for Lot Number,L1~Datalog for SubLot Number,3~",
        "# Lot No. = L1~# Wafer ID = 3~Dies per wafer: 120~",
        "Lot:,L1,Operator:,bob,Wafer:,3~",
        "Lot,L1,Wafer,3,Operator,bob~",
        "Program: my prog Lot ID: L1 Sub Lot: 9 Wafer: 3 Tester Name: T1~",
        "[LotID],L1,,,~[WaferNo],3,,,~",
        "Lot,Wafer,Operator~L1,3,bob~",
        "Lot L1 Wafer 3~"
      })
  void readsLotAndWaferAboveOrBelow(String facts) {
    for (String text : new String[] {facts + TABLE, TABLE + facts}) {
      assertThat(read(text).blocks())
          .extracting(block -> block.get(Fact.LOT), block -> block.get(Fact.WAFER))
          .containsExactly(tuple("L1", "3"));

      CsvFileSummary joined = read(text + text.replace("L1", "L2"));
      assertDies(joined, 6);
      assertThat(joined.blocks())
          .extracting(block -> block.get(Fact.LOT), block -> block.get(Fact.WAFER))
          .containsExactly(tuple("L1", "3"), tuple("L2", "3"));
    }
  }

  @Test
  void prefersAColumnWithValues() {
    assertThat(read("Lot,L1~Wafer,3~lot,wafer,x,y,idd~L9,,0,0,1.5~").blocks())
        .containsExactly(Map.of(Fact.WAFER, "3"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Beginning Time: 2026-1-25 8:00:00 PM~",
        "StartTime,2026_01_25 20:00:00~Date,2026_02_01 10:00:00~",
        "Start Date,01/25/2026~Start Time,20:00~",
        "Date,25.01.2026,20:00:00~",
        "Start Time,Sun Jan 25 20:00:00 2026~"
      })
  void readsTheStart(String title) {
    String seconds = String.valueOf(Instant.parse("2026-01-25T20:00:00Z").getEpochSecond());

    assertThat(read(title + TABLE).blocks()).containsExactly(Map.of(Fact.TIME, seconds));
    assertThat(read("Start Time,01/05/2026 08:00:00~" + TABLE).states(Fact.TIME)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"9.5(F)", "9.5 F", "9.5F", "*9.5", "9.5*", "F 9.5", "9.5 (A)", "9.5 FAIL"})
  void readsMarkedValues(String cell) {
    assertDies(read(TABLE.replace("9.5", cell)), 3);
  }

  @Test
  void takesNoUnitForAMark() {
    assertThat(read("a,b,c,label~1.5 F,1.5V,1.5A,0~2.5 F,2.5,2.5,1~").columns())
        .extracting(CsvFileSummary.Contents::others)
        .containsExactly(2L, 1L, 1L, 0L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Mean,,,4.25,2.4~Cpk,,,1.1,1.2~",
        ",,Std Dev,4.25,2.4~",
        "count,3,3,3,3~mean,0,2.3,4.25,2.4~min,0,1,1.5,2.25~",
        "Bin,Count,Percent,,~1,2,66.7,,~5,1,33.3,,~",
        "Bin summary~1,2~5,1~",
        "Test,N,Fails,Min,Max,Mean,Cpk~idd,3,1,1.5,9.5,4.25,1.1~vth,3,0,2.25,2.5,2.4,1.2~",
        "Total tested,3~Bin 1,2,66.7%~End Date,01/05/2026 08:00:00~",
        "Statistic,idd,vth~Mean,4.25,2.4~Skew,0.5,0.25~"
      })
  void leavesOutSummaries(String summary) {
    String named = "serial," + HEADER + "A1,0,0,1,1.5,2.5~A2,1,0,5,9.5,2.25~A3,2,0,1,1.75,2.5~";
    for (String table : new String[] {TABLE, named}) {
      CsvFileSummary file = read(table + summary);

      assertDies(file, 3);
      assertThat(file.warnings()).singleElement().asString().contains("left out, first row 5");
    }
  }

  @Test
  void findsTagsAfterTheTestsAndAClosingTotal() {
    assertDies(read("idd,vth,x,y,hbin~0,1,,,LimitL~5,3,,,LimitU~1.5,2.5,0,0,1~"), 1);
    assertDies(read("lot," + HEADER + "L1,0,0,1,1.5,2.5~L1,1,0,1,1.5,2.5~Total,1,0,2,3.0,5.0~"), 2);
  }

  @Test
  void keepsDiesThatLookOdd() {
    assertDies(read("corner,idd,vth,label~" + "min,1.5,2.5,0~max,1.5,2.5,1~".repeat(2)), 4);
    assertDies(read("serial,idd,vth,label~A1,1.5,2.5,0~spare,1.5,2.5,~golden,1.5,2.5,1~"), 3);
    assertDies(read("serial,idd,vth,label~spare,1.5,2.5,~A1,1.5,2.5,0~"), 2);
    assertDies(read(TABLE + "probe cleaned~3,0,,1.5,2.5~,,1,1.5,2.5~"), 5);
    assertDies(read("idd,vth,label~1.5,2.5,~2.5,3.5,~1.5,2.5,1~"), 3);
  }

  @Test
  void takesGalaxysFirstColumnAsThePartId() {
    assertThat(read("Parameter,SBIN,HBIN,idd~Patterns,,,~PID-1,1,1,1.5~").header().roles())
        .containsEntry(DieColumn.PART_ID, "Parameter");
  }

  @Test
  void refusesABlockWithOtherColumnsOrUnits() {
    String split = "Test Name,,,idd,vth~Units,,,mA,V~X,Y,HBIN~" + DIES;
    for (String text :
        new String[] {
          TABLE + TABLE.replace("idd,vth", "vth,idd"),
          TABLE + "a,b,c,d,e~" + DIES,
          split + split.replace("idd,vth", "vth,idd"),
          split + split.replace("mA", "uA")
        }) {
      assertThatThrownBy(() -> read(text)).hasMessageContainingAll("lot.csv: row", "other columns");
    }
  }

  @Test
  void namesTheLimitOnTests() {
    assertThatThrownBy(() -> read("t,".repeat(60_000) + "~" + "1,".repeat(60_000)))
        .hasMessageContaining("20,000 tests");
  }

  @ParameterizedTest
  @ValueSource(strings = {"LOT", "lot_id", "Wafer", "STEP", "Date", "LOW", "Units", "QTY", "Count"})
  void aLotMayBeCalledLikeANote(String lot) {
    String dies = "%1$s,1,0,0,1~%1$s,1,1,0,0~%1$s,2,0,0,0~";
    for (String header : List.of("lot,wafer,x,y,label~", "lot,wafer,x,y,idd~")) {
      for (String before : List.of("", dies.formatted("L1"))) {
        CsvFileSummary file = read(header + before + dies.formatted(lot));

        assertThat(file.columns().get(4).numbers())
            .as(header + before)
            .isEqualTo(before.isEmpty() ? 3 : 6);
        assertThat(file.warnings()).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lot,serial,label~LOT,SN1,true~LOT,SN2,false~",
        "lot,soft_bin,x,y,label~LOT,,0,0,1~LOT,,1,0,0~",
        "lot,x,y,label~LOT,0,0,1~LOT,1,0,0~LOT,2,0,~",
        "lot,x,y,label~L1,0,0,1~LOT,1,0,0~LOT,2,0,~",
        "lot,idd,vth~L1,1.5,2.5~LOT,1.5,2.5~LOT,1.5,2.5~",
        "lot,x,y,label~LOT,0,0,1~"
      })
  void noRowOfALotCalledLotIsLeftOut(String table) {
    CsvFileSummary file = read(table);

    assertThat(file.warnings()).isEmpty();
    assertThat(file.blocks()).containsExactly(Map.of());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",,,,~Bin 1,83,83,,~Bin 5,17,17,,~",
        "Total tested,100,85~",
        "Wafer,1,85~Wafer,2,90~",
        "Date,2024,3~"
      })
  void aSummaryWhoseNumbersLookLikeAPlaceIsNoDie(String summary) {
    CsvFileSummary file = read("lot,x,y,idd,vth~L1,0,0,1.5,2.5~L1,1,0,1.5,2.5~" + summary);

    assertThat(file.columns().get(1).numbers()).isEqualTo(2);
    assertThat(file.warnings()).hasSize(1);
  }

  @Test
  void factsRightBelowTheHeaderAreNoDie() {
    CsvFileSummary file = read(HEADER + "Lot,L1,Wafer,3~" + DIES);

    assertDies(file, 3);
    assertThat(file.blocks()).endsWith(Map.of(Fact.LOT, "L1", Fact.WAFER, "3"));
  }

  /** The first 50 dies show what a die looks like, so the odd rows come after 60. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lot,wafer,x,y,hard_bin~ | A1,1,0,0,1~ | B2,1,0,0,~B2,1,1,0,1~",
        "lot,wafer,x,y,hard_bin~ | A1,1,0,0,1~ | B2,1,0,0,~C3,1,1,0,~",
        "lot,wafer,x,y,label~    | A1,1,0,0,1~ | B2,1,0,0,~B2,1,1,0,~",
        "lot,wafer,x,y,hard_bin~ | A1,1,0,0,1~ | B2,,0,0,1~B2,1,1,0,1~",
        "wafer,x,y,hard_bin~     | A1,0,0,1~   | B2,0,0,~B2,1,0,~"
      })
  void aDieWithABlankCellMayOpenALotWithAnotherKindOfName(String header, String die, String two) {
    CsvFileSummary file = read(header + die.repeat(60) + two);

    assertThat(file.warnings()).isEmpty();
    assertThat(file.columns().get(2).numbers()).isEqualTo(62);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Head,1,85~Head,2,90~", "Probed,380,95,~", "Mean,0,0,~Median,0,0,~"})
  void aSummaryBelowABinMapIsNoDieWithoutABin(String summary) {
    CsvFileSummary file = read("wafer,x,y,hard_bin~" + "A1,0,0,1~".repeat(60) + summary);

    assertThat(file.columns().get(1).numbers()).isEqualTo(60);
  }

  @Test
  void aNoteBelowTheDiesOfALotCalledLotIsNoDie() {
    CsvFileSummary file = read("lot,x,y,idd,vth~LOT,0,0,1.5,2.5~LOT,1,0,1.5,2.5~Wafer,3~");

    assertDies(file, 2);
    assertThat(file.blocks()).containsExactly(Map.of(Fact.WAFER, "3"));
  }

  /**
   * Lots, wafers and parts may be called like anything that starts a note. In the rows, A is a die
   * with a usual name, w one with the word for a name, and u such a die without results.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "lot,wafer,x,y,hard_bin",
        "lot,x,y",
        "wafer,x,y,label",
        "part_id,x,y,HBIN",
        "lot,part_id,hard_bin",
        "lot,label",
        "lot"
      })
  void noWordSwallowsADie(String key) {
    List<String> words =
        List.of(
            "LOT", "Lot ID", "Wafer", "Step", "Date", "Summary", "Bin 1", "Max", "Low", "Units",
            "Test", "Lot:7", "#7", "idd", "x", "Q1");
    int keys = key.split(",").length;
    List<String> lost = new ArrayList<>();
    for (String word : words) {
      for (String rows :
          List.of("wAAA", "AAwA", "AAAw", "AwwA", "wwww", "w", "uwAA", "AAuw", "AAAu")) {
        // With so few keys, these are rows of limits or of counts.
        if ((keys == 1 && SpecWord.of(word).isPresent())
            || (rows.contains("u") && keys < (rows.endsWith("u") ? 4 : 3))) {
          continue;
        }
        StringBuilder text = new StringBuilder(key + ",idd,vth~");
        for (int die = 0; die < rows.length(); die++) {
          text.append(rows.charAt(die) == 'A' ? "A7" : word)
              .append(("," + die).repeat(keys - 1))
              .append(rows.charAt(die) == 'u' ? ",,~" : ",1.5,2.25~");
        }
        try {
          if (read(text.toString()).columns().get(0).others() != rows.length()) {
            lost.add(word + " in " + rows);
          }
        } catch (InputException refusal) {
          assertThat(refusal).as(text.toString()).hasMessageContaining("may be a die or a summary");
        }
      }
    }
    assertThat(lost).isEmpty();
  }
}
