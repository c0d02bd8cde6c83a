package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.OutlierScreen;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where a table has its verdicts, and what happens where we cannot tell. */
class TableVerdictsTest {
  private static final String INK = "--ink-maps --notch top --x-direction right --y-direction down";

  @TempDir Path folder;

  /** Forty dies, of which the first ten fail. The two texts are the cells of a pass and a fail. */
  private Path table(String columns, String pass, String fail) throws IOException {
    return Files.writeString(
        folder.resolve("lot.csv"),
        IntStream.range(0, 40)
            .mapToObj(
                die ->
                    Numbers.format(
                        "L,1,%d,%d,%d.5,%s\n", die % 10, die / 10, die % 7, die < 10 ? fail : pass))
            .collect(Collectors.joining("", "lot,wafer,x,y,vdd," + columns + "\n", "")));
  }

  private void assertOnlyTheTenFailsAreInked(Path table, Object... options) throws IOException {
    Cli.ok("screen", table, INK, "--rules pat", Cli.words(options), "--out", folder.resolve("out"));

    String good = "RowData:" + "00 ".repeat(10).strip();
    assertThat(Files.readAllLines(folder.resolve("out/ink/L_1.sinf")))
        .endsWith("RowData:" + "0B ".repeat(10).strip(), good, good, good);
  }

  /** The columns, and their cells on a pass and on a fail. */
  @Nested
  @ParameterizedClass
  @CsvSource(
      delimiter = '|',
      value = {
        "Bin#|1|5",
        "HARD_BIN|Bin 1|Bin 12",
        "HBIN|P|F",
        "hard_bin,SBIN|,1|,5",
        "Ergebnis|OK|NG",
        "is_fail|0|1",
        "Good|TRUE|FALSE",
        "open,short|P,P|P,F",
        "Sort|BIN1_PASS|LEAK_FAIL",
        "hard_bin,reject|1,0|1,1",
        "hard_bin,Status|1,OK|5,OK",
        "hard_bin,PF|1,P|5,P"
      })
  class TheTenFailsAreFound {
    @Parameter(0)
    String columns;

    @Parameter(1)
    String pass;

    @Parameter(2)
    String fail;

    private static long screened(Dataset<Row> dies) {
      OutlierScreen screen = new OutlierScreen().setInputCols("vdd").setRules("pat");
      return screen.transform(dies).where("score is not null").count();
    }

    @Test
    void byInspect() throws IOException {
      assertThat(Floor.counts(Floor.inspect(table(columns, pass, fail))))
          .isEqualTo("wafers=1 dies=40 retests=0 failed=10 tests=1");
    }

    @Test
    void byAStageBehindOurReader() throws IOException {
      assertThat(screened(Floor.read(table(columns, pass, fail)))).isEqualTo(30);
    }

    @Test
    void byAStageBehindSparksReader() throws IOException {
      Dataset<Row> dies =
          TestSpark.session()
              .read()
              .option("header", true)
              .option("inferSchema", true)
              .csv(table(columns, pass, fail).toString());

      assertThat(screened(dies)).isEqualTo(30);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pass_fail|0|1|--role pass_fail=verdict:0",
        "Status|A|X|--role Status=verdict:A",
        "Kat|1|7|--role Kat=hard_bin",
        "bin_desc|PASS|OPEN|--role bin_desc=verdict:PASS",
        "hard_bin,visual|1,P|1,F|--role visual=verdict",
        "hard_bin,soft_bin|1,1|1,5|--role soft_bin=verdict:1",
        "BIN|0|1|--pass-bins 0",
        "Fail,n|,1|F,1|--role Fail=verdict:",
        "hard_bin,Pass|1,0|5,1|--role Pass=other",
        "hard_bin|100|5|--label hard_bin --good 100",
        "Result|0|1|--passed Result=0"
      })
  void whatMayBeAVerdictRefusesTheMapsUntilAnOptionSays(
      String columns, String pass, String fail, String option) throws IOException {
    Path table = table(columns, pass, fail);

    assertThat(Cli.refused("screen", table, INK, "--out", folder.resolve("out")))
        .contains("Cannot write ink maps", "--role");
    assertOnlyTheTenFailsAreInked(table, option);
  }

  @Test
  void theFailsOfALabelInABinsColumnAreNoKnownDefectsThatPassed() throws IOException {
    JsonNode summary =
        Cli.summary(
            folder.resolve("out"), "screen", table("Bin#", "2", "5"), "--label Bin# --good 2");

    assertThat(summary.get("passed").asInt()).isEqualTo(30);
    assertThat(summary.get("known_defects")).isEmpty();
  }

  @Test
  void inspectShowsEachColumnsRole() throws IOException {
    assertThat(roles(Floor.inspect(unusualNames())))
        .containsExactly(
            "Los is test",
            "Col is x",
            "Row is y",
            "Bin# is hard_bin",
            "Data_Num is other",
            "Temp is temperature",
            "site is site",
            "idd is test");
  }

  private Path unusualNames() throws IOException {
    return Files.writeString(
        folder.resolve("t.csv"),
        """
        Los,Col,Row,Bin#,Data_Num,Temp,site,idd
        007,1,2,1,1,25,0.5,1.5
        007,2,2,5,2,25,0.7,1.5
        """);
  }

  private static List<String> roles(JsonNode read) {
    List<String> roles = new ArrayList<>();
    read.get("roles")
        .fields()
        .forEachRemaining(role -> roles.add(role.getKey() + " is " + role.getValue().asText()));
    return roles;
  }

  @Test
  void oneOptionCorrectsAnyRole() throws IOException {
    JsonNode read =
        Floor.inspect(unusualNames(), "--role los=lot,Temp=test,site=test,idd=other,Row=x,Col=y");
    assertThat(roles(read))
        .containsExactly(
            "Los is lot",
            "Col is y",
            "Row is x",
            "Bin# is hard_bin",
            "Data_Num is other",
            "Temp is test",
            "site is test",
            "idd is other");
  }

  @Test
  void aRoleForAMisspelledColumnIsRefused() throws IOException {
    assertThat(Cli.refused("inspect", unusualNames(), "--role Tmp=test"))
        .contains("The nearest name is 'Temp'");
  }

  /** A stored model may have learned from columns that are not taken as tests by default. */
  @Test
  void aModelFindsItsColumnsEvenIfTheyAreUsuallyNoTests() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("old.csv"),
            Files.readString(table("File ID,label", "1,0", "9,1")).replace("x,y,", "Col,Row,"));
    Cli.ok(
        "fit",
        table,
        List.of("--features", "Col,Row,File ID"),
        "--method weighted --out",
        folder.resolve("fit"));

    Cli.ok("score", table, "--model", folder.resolve("fit"), "--out", folder.resolve("out"));
    assertThat(Cli.predictions(folder.resolve("out")).where("prediction = label").count())
        .isEqualTo(40);
  }

  @Test
  void valuesThatAreMarkedAsFailingAreTheVerdictWhereThereIsNoOther() throws IOException {
    assertOnlyTheTenFailsAreInked(table("idd", "1.5", "36.3(F)"));
  }

  @Test
  void aHardBinOverrulesValuesThatAreMarkedAsFailing() throws IOException {
    assertThat(Floor.inspect(table("idd,HBIN", "1.5,1", "36.3(F),1")).get("failed").asInt())
        .isZero();
  }

  @Test
  void unitsOrLimitsShowATestUnderTheNameOfAnId() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("t.csv"),
            """
            x,y,ID,S/N,PF,Index,Corner
            Units,,mA,dB,,,kHz
            Low,,,,0,,
            0,0,1.5,2.5,0.5,1,3.5
            """);

    assertThat(Lots.tests(Floor.read(table))).containsExactly("ID", "S/N", "PF", "Corner");
  }
}
