package dev.waferscreen.internal.read.csv;

import static dev.waferscreen.internal.read.csv.Datalogs.DIES;
import static dev.waferscreen.internal.read.csv.Datalogs.assertDies;
import static dev.waferscreen.internal.read.csv.Datalogs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SpecRowsTest {
  private static final int IDD_COLUMN = 3;
  private static final TestDefinition IDD = new TestDefinition("idd", "mA", 0, 5);

  /** Ways in which testers write that idd is in mA, from 0 to 5. */
  static Stream<Named<String>> tops() {
    return Stream.of(
        named(
            "tags, and a row that is unknown",
"""
X,Y,HBIN,idd,vth
Unit,,,mA,V
LimitL,,,0,1
LimitU,,,5,3
Bias1,,,5V,2
"""),
        named(
            "tags among other rows",
"""
X,Y,HBIN,idd,vth
Tests#,,,7,8
Notes,,,p1,p2
Unit,,,mA,V
HighL,,,5,3
Odd,,,,
LowL,,,0,1
"""),
        named(
            "no tags, high limits first",
"""
X,Y,HBIN,idd,vth
,,,5,3
,,,0,1
,,,mA,V
"""),
        named(
            "no tags, with test numbers",
"""
X,Y,HBIN,idd,vth
,,,100,101
,,,mA,V
,,,0,1
,,,5,3
# end of limits
"""),
        named(
            "no tags, above a header of test numbers",
"""
,,,idd,vth
,,,5,3
,,,0,1
,,,mA,V
X,Y,HBIN,100,101
"""),
        named(
            "above a header without tests",
"""
Test Name,prog
Test Name,,,idd,vth
Test Number,,,1.1,1.2
Lower Limit,,,0,1
Upper Limit,,,5,3
Units,,,mA,V

X,Y,HBIN
"""),
        named(
            "above a header of units",
"""
,,Item,idd,vth
,,Max,5,3
,,Min,0,1
X,Y,HBIN,mA,V
"""),
        named(
            "below a header of test numbers",
"""
X,Y,HBIN,100,101
Test Name,,,idd,vth
Unit,,,mA,V
LSL,,,0,1
USL,,,5,3
"""),
        named(
            "tags above the header",
"""
Units,,,mA,V
Low,,,0,1
High,,,5,3
X,Y,HBIN,idd,vth
"""),
        named(
            "after a table of bins",
"""
Bin,Count,Yield
1,2,66.7
5,1,33.3
X,Y,HBIN,idd,vth
Unit,,,mA,V
Low,,,0,1
High,,,5,3
"""));
  }

  @ParameterizedTest
  @MethodSource("tops")
  void giveNamesUnitsAndLimits(String top) {
    CsvFileSummary file = read(top + DIES);

    assertDies(file, 3);
    assertThat(file.header().test(IDD_COLUMN, file.decimal())).isEqualTo(IDD);
  }

  @ParameterizedTest
  @MethodSource("tops")
  void mayComeAgainInJoinedFiles(String top) {
    CsvFileSummary file = read(top + DIES + top + DIES);

    assertDies(file, 6);
    assertThat(file.header().test(IDD_COLUMN, file.decimal())).isEqualTo(IDD);
  }

  @Test
  void mayHaveTheirTagsAfterTheTests() {
    assertDies(
        read(
"""
idd,vth,x,y,hbin
0,1,,,LimitL
5,3,,,LimitU
1.5,2.5,0,0,1
"""),
        1);
  }

  @Test
  void doNotHideThatGalaxysFirstColumnIsThePartId() {
    CsvFileSummary file =
        read(
"""
Parameter,SBIN,HBIN,idd
Patterns,,,
PID-1,1,1,1.5
""");

    assertThat(file.header().roles()).containsEntry(DieColumn.PART_ID, "Parameter");
  }
}
