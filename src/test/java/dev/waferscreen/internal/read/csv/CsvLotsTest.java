package dev.waferscreen.internal.read.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Archives;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvLotsTest {
  private static final String HEADER = "lot,wafer,x,y,vdd,I \u00b5A,label\n";
  private static final String DIES =
"""
007,3,1,2,1.25,-0.5,0
007,3,2,2,,12.5,1
007,4,1,2,1.5,2e-3,0
""";
  private static final String CLEAN = HEADER + DIES;
  private static final String LONG_TABLE =
"""
x,y,label,test,value
0,0,1,a,1.5
0,0,1,b,2.5
1,0,0,b,3.5
""";
  private static final Map<String, String> PIVOT = Map.of("pivot", "test,value");

  @TempDir Path folder;

  private Dataset<Row> read(byte[] bytes, Map<String, String> options) throws IOException {
    return Lots.read(
        TestSpark.session(), options, Files.write(folder.resolve("lot.csv"), bytes).toString());
  }

  private Dataset<Row> read(String text) throws IOException {
    return read(text.getBytes(UTF_8), Map.of());
  }

  private RawDies readRaw(String text, Warnings warnings) throws IOException {
    Path file = Files.writeString(folder.resolve("lot.csv"), text);
    List<InputFile> files = List.of(new InputFile(file.toUri(), InputFile.Format.CSV));
    return CsvLots.read(TestSpark.session(), files, ReadOptions.DEFAULT, warnings);
  }

  private static void assertClean(Dataset<Row> table) {
    assertThat(TestSpark.sorted(table, "lot", "wafer", "x", "y", "vdd", "`I \u00b5A`", "label"))
        .containsExactly("007,3,1,2,1.25,-0.5,0", "007,3,2,2,null,12.5,1", "007,4,1,2,1.5,0.002,0");
    assertThat(Lots.tests(table)).containsExactly("vdd", "I \u00b5A");
  }

  /** The clean file, as various programs and people would save it. */
  static Stream<String> saved() {
    return Stream.concat(
        Stream.of(
            CLEAN,
            "\ufeff" + CLEAN,
            CLEAN.replace(',', '\t'),
            CLEAN.replace(',', ';').replace('.', ','),
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace('\n', '\r'),
            CLEAN.strip(),
            HEADER + ",-,-,-,-,-,---\n" + DIES,
            "Wafer sort\nOperator,7\n\n" + CLEAN,
            CLEAN.replace("\n", "\n\n,,,,,,\n"),
            CLEAN.replace("\n", ",\n"),
            CLEAN.replace(",", " , "),
            CLEAN.replace(",3,", ",03,"),
            CLEAN.replace("007,3,", "=\"007\",\"=\"\"03\"\"\","),
            "sep=;\n" + CLEAN.replace(',', ';'),
            CLEAN
                .replace("lot,wafer,x,y", "LOT_ID,Wafer ID,X_COORD,Y_COORD")
                .replace("label", "Label")),
        Stream.of("NA", "N/A", "NaN", "#N/A", "-")
            .map(missing -> CLEAN.replace(",,", "," + missing + ",")));
  }

  @ParameterizedTest(name = "variant {index}")
  @MethodSource("saved")
  void givesTheCleanFilesDies(String text) throws IOException {
    assertClean(read(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "windows-1252"})
  void findsTheEncoding(String encoding) throws IOException {
    assertClean(read(CLEAN.getBytes(Charset.forName(encoding)), Map.of()));
  }

  @Test
  void keepsUnitsAndLimitsAsMetadata() throws IOException {
    String specRows =
"""
Units,,,,V,uA,
Low,,,,1.0,,
High,,,,2.0,20,
""";

    Dataset<Row> table = read(HEADER + specRows + DIES);

    assertClean(table);
    assertThat(ColumnMetadata.test(table.schema().apply("vdd")))
        .isEqualTo(new TestDefinition("vdd", "V", 1, 2));
  }

  @Test
  void givesEachBlockOfADatalogItsOwnFields() throws IOException {
    String datalog =
"""
Lot:007
Wafer:01
Test Step,CP1
Start Time,1970-01-02 00:00:05
X,Y,HBIN,idd
0,0,1,1.5
1,0,5,36.5(F)
Mean,,,19
Lot:007
Wafer:02
X,Y,HBIN,idd
0,0,1,1.5
1,0,5,36.5(F)
Mean,,,19
""";

    RawDies lot = readRaw(datalog, new Warnings());

    assertThat(lot.roles()).contains(DieColumn.LOT, DieColumn.WAFER);
    assertThat(lot.table().schema().apply("__source_time").dataType().typeName())
        .isEqualTo("timestamp");
    Dataset<Row> dies = lot.table().selectExpr("*", "unix_seconds(__source_time) as t");
    assertThat(TestSpark.sorted(dies, "lot", "wafer", "idd", "__source_step", "t"))
        .containsExactly(
            "007,1,1.5,CP1,86405",
            "007,1,36.5,CP1,86405",
            "007,2,1.5,null,null",
            "007,2,36.5,null,null");
  }

  @Test
  void advisesMissingForATextThatMayStandForNoValue() {
    assertThatThrownBy(() -> read(CLEAN.replace("12.5", "ERR"))).hasMessageContaining("--missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"12.5?", "uA", "FAIL"})
  void doesNotAdviseMissingWhereThatWouldLoseAValue(String cell) {
    assertThatThrownBy(() -> read(CLEAN.replace("12.5", cell)))
        .hasMessageContaining(cell)
        .hasMessageNotContaining("--missing");
  }

  @Test
  void numbersRepeatedNames() throws IOException {
    assertThat(Lots.tests(read("a,A,a,label\n1,2,3,0\n"))).containsExactly("a", "A#2", "a#3");
  }

  @Test
  void pivotsALongTable() throws IOException {
    assertThat(TestSpark.sorted(read(LONG_TABLE.getBytes(UTF_8), PIVOT), "x", "label", "a", "b"))
        .containsExactly("0,1,1.5,2.5", "1,0,null,3.5");
  }

  @Test
  void refusesTwoValuesOfOneTestInALongTable() {
    byte[] twice = (LONG_TABLE + "1,0,0,b,4\n").getBytes(UTF_8);

    assertThatThrownBy(() -> read(twice, PIVOT).collectAsList())
        .hasMessageContaining("has different values for 'b'");
  }

  @Test
  void namesTheRowAndColumnOfATextAmongNumbers() {
    assertThatThrownBy(() -> read(CLEAN.replace("12.5", "12.5V")))
        .hasMessageContainingAll("'12.5V'", "lot.csv, row 3, column 'I \u00b5A'");
  }

  @Test
  void refusesANumberWhoseMarkIsAmbiguous() {
    assertThatThrownBy(() -> read("a;label\n1,234;0\n"))
        .hasMessageContaining("decimal mark or a thousands separator");
  }

  @Test
  void refusesAShortLastRow() {
    assertThatThrownBy(() -> read(CLEAN + "007,4,2")).hasMessageContaining("may be cut short");
  }

  @Test
  void refusesARowWithACellTooMany() {
    assertThatThrownBy(() -> read(CLEAN.replace("12.5", "12,5")))
        .hasMessageContaining("row 3 has 8 cells");
  }

  @Test
  void refusesAnEmptyFile() {
    assertThatThrownBy(() -> read("")).hasMessageContaining("it is empty");
  }

  @Test
  void namesTheLimitOnTests() {
    assertThatThrownBy(() -> Datalogs.read("t,".repeat(60_000) + "\n" + "1,".repeat(60_000)))
        .hasMessageContaining("20,000 tests");
  }

  @Test
  void advisesToSaveAWorkbookAsCsv() throws IOException {
    byte[] workbook = Archives.of("zip", new Archives.Entry("[Content_Types].xml", ""));

    assertThatThrownBy(() -> read(workbook, Map.of()))
        .hasMessageContaining("Save the sheet as CSV");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5V", "(1.5)", "1.5-", "<2"})
  void warnsOfAColumnThatAlmostHoldsNumbers(String cell) throws IOException {
    String text =
"""
a,b,c,label
1,CELL,x,0
2,CELL,y,1
""";
    Warnings warnings = new Warnings();

    readRaw(text.replace("CELL", cell), warnings);

    assertThat(warnings.list()).singleElement().asString().contains("The column 'b' is no test");
  }

  @Test
  void takesTwoDashesAsTheValueOfAnOption() throws IOException {
    assertClean(read(CLEAN.replace(",,", ",--,").getBytes(UTF_8), Map.of("missing", "--")));
  }
}
