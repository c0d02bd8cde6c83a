package dev.waferscreen.internal.read.csv;

import static dev.waferscreen.internal.read.csv.Datalogs.TABLE;
import static dev.waferscreen.internal.read.csv.Datalogs.assertDies;
import static dev.waferscreen.internal.read.csv.Datalogs.read;
import static dev.waferscreen.internal.read.csv.RowClassifierTest.Die.UNMEASURED;
import static dev.waferscreen.internal.read.csv.RowClassifierTest.Die.USUAL;
import static dev.waferscreen.internal.read.csv.RowClassifierTest.Die.WORD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.read.column.TestAttribute;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowClassifierTest {
  /** The first 50 dies show what a die looks like, so an odd row after these is not among them. */
  private static final int MANY = 60;

  @ParameterizedTest
  @ValueSource(
      strings = {
"""
Mean,,,4.25,2.4
Cpk,,,1.1,1.2
""",
        ",,Std Dev,4.25,2.4\n",
"""
count,3,3,3,3
mean,0,2.3,4.25,2.4
min,0,1,1.5,2.25
""",
"""
Bin,Count,Percent,,
1,2,66.7,,
5,1,33.3,,
""",
"""
Bin summary
1,2
5,1
""",
"""
Test,N,Fails,Min,Max,Mean,Cpk
idd,3,1,1.5,9.5,4.25,1.1
vth,3,0,2.25,2.5,2.4,1.2
""",
"""
Total tested,3
Bin 1,2,66.7%
End Date,01/05/2026 08:00:00
""",
"""
Statistic,idd,vth
Mean,4.25,2.4
Skew,0.5,0.25
"""
      })
  void aSummaryIsLeftOutWithAWarning(String summary) {
    String withSerials =
"""
serial,X,Y,HBIN,idd,vth
A1,0,0,1,1.5,2.5
A2,1,0,5,9.5,2.25
A3,2,0,1,1.75,2.5
""";
    for (String table : List.of(TABLE, withSerials)) {
      CsvFileSummary file = read(table + summary);

      assertDies(file, 3);
      assertThat(file.warnings()).singleElement().asString().contains("left out, first row 5");
    }
  }

  @Test
  void aClosingTotalIsNoDieThoughItHasAllKeys() {
    assertDies(
        read(
"""
lot,X,Y,HBIN,idd,vth
L1,0,0,1,1.5,2.5
L1,1,0,1,1.5,2.5
Total,1,0,2,3.0,5.0
"""),
        2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
"""
,,,,
Bin 1,83,83,,
Bin 5,17,17,,
""",
            "Total tested,100,85\n",
"""
Wafer,1,85
Wafer,2,90
""",
            "Date,2024,3\n"
      })
  void aSummaryWhoseNumbersLookLikeAPlaceIsNoDie(String summary) {
    String twoDies =
"""
lot,x,y,idd,vth
L1,0,0,1.5,2.5
L1,1,0,1.5,2.5
""";

    CsvFileSummary file = read(twoDies + summary);

    assertThat(file.columns().get(1).numbers()).isEqualTo(2);
    assertThat(file.warnings()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
"""
Head,1,85
Head,2,90
""",
        "Probed,380,95,\n",
"""
Mean,0,0,
Median,0,0,
"""
      })
  void aSummaryBelowABinMapIsNoDieWithoutABin(String summary) {
    CsvFileSummary file = read("wafer,x,y,hard_bin\n" + "A1,0,0,1\n".repeat(MANY) + summary);

    assertThat(file.columns().get(1).numbers()).isEqualTo(MANY);
  }

  @Test
  void aLoneDieThatIsNamedLikeAStatisticIsRefused() {
    String text =
"""
serial,a,label
A1,1.5,0
Mean,2.5,1
A3,1.5,0
""";

    assertThatThrownBy(() -> read(text)).hasMessageContaining("row 3 starts with 'Mean'");
  }

  @Test
  void aStatisticThatStartsSeveralDiesIsTheirCorner() {
    assertDies(
        read(
"""
corner,idd,vth,label
min,1.5,2.5,0
max,1.5,2.5,1
min,1.5,2.5,0
max,1.5,2.5,1
"""),
        4);
  }

  @Test
  void aDieMayHaveAnotherKindOfNameAndNoLabel() {
    assertDies(
        read(
"""
serial,idd,vth,label
A1,1.5,2.5,0
spare,1.5,2.5,
golden,1.5,2.5,1
"""),
        3);
  }

  @Test
  void theFirstDieMayHaveAnotherKindOfNameAndNoLabel() {
    assertDies(
        read(
"""
serial,idd,vth,label
spare,1.5,2.5,
A1,1.5,2.5,0
"""),
        2);
  }

  @Test
  void diesAfterANoteMayLackTheirBinOrTheirPlace() {
    String twoMore =
"""
probe cleaned
3,0,,1.5,2.5
,,1,1.5,2.5
""";

    assertDies(read(TABLE + twoMore), 5);
  }

  @Test
  void twoUnlabelledDiesAtTheTopAreNoLimits() {
    assertDies(
        read(
"""
idd,vth,label
1.5,2.5,
2.5,3.5,
1.5,2.5,1
"""),
        3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"LOT", "lot_id", "Wafer", "STEP", "Date", "LOW", "Units", "QTY", "Count"})
  void aLotMayBeCalledLikeANote(String lot) {
    String dies =
"""
NAME,1,0,0,1
NAME,1,1,0,0
NAME,2,0,0,0
""";
    for (String header : List.of("lot,wafer,x,y,label\n", "lot,wafer,x,y,idd\n")) {
      for (String before : List.of("", dies.replace("NAME", "L1"))) {
        CsvFileSummary file = read(header + before + dies.replace("NAME", lot));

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
"""
lot,serial,label
LOT,SN1,true
LOT,SN2,false
""",
"""
lot,soft_bin,x,y,label
LOT,,0,0,1
LOT,,1,0,0
""",
"""
lot,x,y,label
LOT,0,0,1
LOT,1,0,0
LOT,2,0,
""",
"""
lot,x,y,label
L1,0,0,1
LOT,1,0,0
LOT,2,0,
""",
"""
lot,idd,vth
L1,1.5,2.5
LOT,1.5,2.5
LOT,1.5,2.5
""",
"""
lot,x,y,label
LOT,0,0,1
"""
      })
  void noRowOfALotCalledLotIsLeftOut(String table) {
    CsvFileSummary file = read(table);

    assertThat(file.warnings()).isEmpty();
    assertThat(file.blocks()).containsExactly(Map.of());
  }

  @Test
  void aNoteBelowTheDiesOfALotCalledLotIsNoDie() {
    CsvFileSummary file =
        read(
"""
lot,x,y,idd,vth
LOT,0,0,1.5,2.5
LOT,1,0,1.5,2.5
Wafer,3
""");

    assertDies(file, 2);
    assertThat(file.blocks()).containsExactly(Map.of(DatalogField.WAFER, "3"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      useHeadersInDisplayName = true,
      textBlock =
"""
header                 | usual die  | odd die    | die after it
lot,wafer,x,y,hard_bin | A1,1,0,0,1 | B2,1,0,0,  | B2,1,1,0,1
lot,wafer,x,y,hard_bin | A1,1,0,0,1 | B2,1,0,0,  | C3,1,1,0,
lot,wafer,x,y,label    | A1,1,0,0,1 | B2,1,0,0,  | B2,1,1,0,
lot,wafer,x,y,hard_bin | A1,1,0,0,1 | B2,,0,0,1  | B2,1,1,0,1
wafer,x,y,hard_bin     | A1,0,0,1   | B2,0,0,    | B2,1,0,
""")
  void aDieWithABlankCellMayOpenALotWithAnotherKindOfName(
      String header, String usual, String odd, String after) {
    CsvFileSummary file = read(header + "\n" + (usual + "\n").repeat(MANY) + odd + "\n" + after);

    assertThat(file.warnings()).isEmpty();
    assertThat(file.columns().get(2).numbers()).isEqualTo(MANY + 2);
  }

  /** A die with a usual name, one with a note's word as its name, or such a die without results. */
  enum Die {
    USUAL,
    WORD,
    UNMEASURED
  }

  private static final List<List<Die>> ORDERS =
      List.of(
          List.of(WORD, USUAL, USUAL, USUAL),
          List.of(USUAL, USUAL, WORD, USUAL),
          List.of(USUAL, USUAL, USUAL, WORD),
          List.of(USUAL, WORD, WORD, USUAL),
          List.of(WORD, WORD, WORD, WORD),
          List.of(WORD),
          List.of(UNMEASURED, WORD, USUAL, USUAL),
          List.of(USUAL, USUAL, UNMEASURED, WORD),
          List.of(USUAL, USUAL, USUAL, UNMEASURED));

  private static final List<String> WORDS =
      List.of(
          "LOT", "Lot ID", "Wafer", "Step", "Date", "Summary", "Bin 1", "Max", "Low", "Units",
          "Test", "Lot:7", "#7", "idd", "x", "Q1");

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
  void aDieThatIsNamedLikeANoteIsKeptOrRefusedButNeverLost(String keyColumns) {
    int keys = keyColumns.split(",").length;
    for (String word : WORDS) {
      for (List<Die> dies : ORDERS) {
        // With so few keys, these rightly count as rows of limits or of counts.
        int needed = dies.get(dies.size() - 1) == UNMEASURED ? 4 : 3;
        if ((keys == 1 && TestAttribute.of(word).isPresent())
            || (dies.contains(UNMEASURED) && keys < needed)) {
          continue;
        }
        StringBuilder text = new StringBuilder(keyColumns + ",idd,vth\n");
        for (int i = 0; i < dies.size(); i++) {
          text.append(dies.get(i) == USUAL ? "A7" : word)
              .append(("," + i).repeat(keys - 1))
              .append(dies.get(i) == UNMEASURED ? ",,\n" : ",1.5,2.25\n");
        }
        try {
          assertThat(read(text.toString()).columns().get(0).texts())
              .as(text.toString())
              .isEqualTo(dies.size());
        } catch (InputException refusal) {
          assertThat(refusal).as(text.toString()).hasMessageContaining("may be a die or a summary");
        }
      }
    }
  }
}
