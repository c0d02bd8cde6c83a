package dev.waferscreen.internal.ink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.ink.InkMap.Disposition;
import dev.waferscreen.internal.message.Warnings;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class InkMapTest {
  private static WaferLayout layout(String notch, String x, String y) {
    return new WaferLayout(
        Map.of(
            WaferLayout.Property.NOTCH, notch,
            WaferLayout.Property.X_DIRECTION, x,
            WaferLayout.Property.Y_DIRECTION, y));
  }

  private static final WaferLayout USUAL = layout("bottom", "right", "down");

  /** The bins 1, 3 and 300 pass, 11 has the usual code of a fail, and flagged dies get 77. */
  private static final InkCodes TESTERS_BINS =
      new InkCodes(
          new TreeSet<>(Set.of(0, 1, 3, 5, 11, 300, 400)), new TreeSet<>(Set.of(1, 3, 300)), 77);

  private static InkedDie kept(double x, double y, Disposition disposition) {
    return new InkedDie(x, y, disposition, InkCodes.NO_BIN, true, null);
  }

  private static InkedDie onlyTested(double x, double y, Disposition disposition) {
    return new InkedDie(x, y, disposition, InkCodes.NO_BIN, false, null);
  }

  /** Three dies. The one at 0, 4 is added twice, as it is when a filter keeps it. */
  private static InkMap map(String lot) {
    InkMap map = new InkMap(new WaferKey(lot, "3"));
    map.add(kept(-1, 4, Disposition.GOOD));
    map.add(kept(0, 4, Disposition.FLAGGED));
    map.add(onlyTested(0, 4, Disposition.UNSCREENED));
    map.add(onlyTested(-1, 5, Disposition.FAILED));
    return map;
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # x,   y,    top row, bottom row
          right, down, 00 F0,   0B __
          left,  down, F0 00,   __ 0B
          right, up,   0B __,   00 F0
          """)
  void followsItsOwnAxesWhateverTheOptionsSay(String x, String y, String top, String bottom) {
    InkMap map = map("L1");
    map.addLayout(layout("bottom", x, y));

    assertThat(map.text(InkFormat.SINF, layout("top", "right", "down"), InkCodes.USUAL))
        .contains("FNLOC:180\nROWCT:2\nCOLCT:2\n")
        .endsWith("RowData:" + top + "\nRowData:" + bottom + "\n");
  }

  @Test
  void neverGuessesItsAxes() {
    InkMap map = map("L1");
    assertThatThrownBy(() -> map.text(InkFormat.SINF, WaferLayout.UNKNOWN, InkCodes.USUAL))
        .hasMessageContaining("Give --notch, --x-direction, --y-direction");
  }

  @Test
  void refusesFilesThatDisagreeOnTheAxes() {
    InkMap map = map("L1");
    map.addLayout(USUAL);
    map.addLayout(layout("bottom", "right", "up"));
    assertThatThrownBy(() -> map.text(InkFormat.SINF, USUAL, InkCodes.USUAL))
        .hasMessageContaining("disagree");
  }

  @Test
  void refusesTwoDiesAtOnePlace() {
    assertThatThrownBy(() -> map("L1").add(kept(0, 4, Disposition.GOOD)))
        .hasMessageContaining("several dies stand at 0, 4");
  }

  @Test
  void refusesAPlaceBetweenDies() {
    assertThatThrownBy(() -> map("L1").add(kept(0.5, 4, Disposition.GOOD)))
        .hasMessageContaining("whole numbers");
  }

  @Test
  void aLotsNameCannotLeadOutOfTheFolder() {
    assertThat(map("../a\nBCEQU:F0").fileName(InkFormat.SINF)).matches("[\\w~-]+\\.sinf");
  }

  @Test
  void aLotsNameCannotAddALine() {
    assertThat(
            map("../a\nBCEQU:F0")
                .text(InkFormat.SINF, USUAL, InkCodes.USUAL)
                .lines()
                .filter(line -> line.startsWith("BCEQU")))
        .containsExactly("BCEQU:00 01");
  }

  @Test
  void lotsThatDifferOnlyInLetterCaseGetDifferentFiles() {
    assertThat(map("a").fileName(InkFormat.SINF))
        .isNotEqualToIgnoringCase(map("A").fileName(InkFormat.SINF));
  }

  private static Document g85(String lot, String notch) throws Exception {
    String xml = map(lot).text(InkFormat.G85, layout(notch, "left", "down"), InkCodes.USUAL);
    return DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8)));
  }

  private static Element element(Document file, String name) {
    return (Element) file.getElementsByTagName(name).item(0);
  }

  @ParameterizedTest
  @CsvSource({"bottom, 0", "left, 90", "top, 180", "right, 270"})
  void g85CountsDegreesClockwiseFromANotchAtTheBottom(String notch, String degrees)
      throws Exception {
    assertThat(element(g85("L1", notch), "Device").getAttribute("Orientation")).isEqualTo(degrees);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bottom", "left", "top", "right"})
  void theNotchDoesNotTurnTheRowsOfG85(String notch) throws Exception {
    assertThat(element(g85("L1", notch), "Data").getTextContent())
        .isEqualToIgnoringWhitespace("F000 FF0B");
  }

  @Test
  void g85KeepsMarkupInALotsNameAsText() throws Exception {
    String lot = "<a b=\"&\">]]>";

    assertThat(element(g85(lot, "bottom"), "Device").getAttribute("LotId")).isEqualTo(lot);
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # disposition, hard bin, code
          GOOD,          1,        01
          UNSCREENED,    3,        03
          GOOD,          300,      00
          FLAGGED,       1,        4D
          FAILED,        5,        05
          FAILED,        11,       0B
          FAILED,        3,        0C
          FAILED,        0,        0C
          FAILED,        400,      0C
          UNTESTED,      1,        0D
          """)
  void theTestersBinsStayButNoCodeMeansBothGoodAndBad(
      Disposition disposition, int bin, String code) {
    assertThat(withOneDie(disposition, bin).text(InkFormat.SINF, USUAL, TESTERS_BINS))
        .contains("BCEQU:00 01 03\n", "RowData:" + code + "\n");
  }

  private static InkMap withOneDie(Disposition disposition, int bin) {
    InkMap map = new InkMap(new WaferKey("L", "1"));
    map.add(new InkedDie(0, 0, disposition, bin, true, null));
    return map;
  }

  @Test
  void g85DeclaresWhichOfTheTestersBinsPass() {
    assertThat(withOneDie(Disposition.FAILED, 5).text(InkFormat.G85, USUAL, TESTERS_BINS))
        .contains("BinCode=\"05\" BinQuality=\"Fail\"", "BinCode=\"03\" BinQuality=\"Pass\"");
  }

  @Test
  void binsThatCannotBeCodesAreNamedInAWarning() {
    Warnings warnings = new Warnings();
    TESTERS_BINS.warn(InkFormat.G85, warnings);
    assertThat(warnings.list()).singleElement().asString().contains("'300 as 00', '400 as 0C'");
  }
}
