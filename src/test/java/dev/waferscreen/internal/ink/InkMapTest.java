package dev.waferscreen.internal.ink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.die.WaferLayout;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InkMapTest {
  private static WaferLayout layout(String notch, String x, String y) {
    return new WaferLayout(
        Map.of(
            WaferLayout.Fact.NOTCH, notch,
            WaferLayout.Fact.X_DIRECTION, x,
            WaferLayout.Fact.Y_DIRECTION, y));
  }

  private static final WaferLayout USUAL = layout("bottom", "right", "down");

  private static InkMap.Die die(InkMap.Disposition code) {
    return new InkMap.Die(code, InkCodes.NO_BIN);
  }

  private static InkMap map(String lot) {
    InkMap map = new InkMap(lot, "3");
    map.addScreened(-1, 4, die(InkMap.Disposition.GOOD));
    map.addScreened(0, 4, die(InkMap.Disposition.FLAGGED));
    map.addTested(0, 4, die(InkMap.Disposition.UNSCREENED));
    map.addTested(-1, 5, die(InkMap.Disposition.FAILED));
    return map;
  }

  @ParameterizedTest
  @CsvSource({"right, down, 00 F0|0B __", "left, down, F0 00|__ 0B", "right, up, 0B __|00 F0"})
  void followsItsOwnAxesWhateverTheOptionsSay(String x, String y, String rows) {
    InkMap map = map("L1");
    map.addLayout(layout("bottom", x, y));

    assertThat(map.text(InkFormat.SINF, layout("top", "right", "down"), InkCodes.USUAL))
        .contains("FNLOC:180\nROWCT:2\nCOLCT:2\n")
        .endsWith("RowData:" + rows.replace("|", "\nRowData:") + "\n");
  }

  @Test
  void neverGuessesThem() {
    InkMap map = map("L1");
    assertThatThrownBy(() -> map.text(InkFormat.SINF, WaferLayout.UNKNOWN, InkCodes.USUAL))
        .hasMessageContaining("Give --notch, --x-direction, --y-direction");

    map.addLayout(USUAL);
    map.addLayout(layout("bottom", "right", "up"));
    assertThatThrownBy(() -> map.text(InkFormat.SINF, USUAL, InkCodes.USUAL))
        .hasMessageContaining("disagree");
  }

  @Test
  void refusesADieWithoutAPlaceOfItsOwn() {
    assertThatThrownBy(() -> map("L1").addScreened(0, 4, die(InkMap.Disposition.GOOD)))
        .hasMessageContaining("several dies stand at 0, 4");
    assertThatThrownBy(() -> map("L1").addScreened(0.5, 4, die(InkMap.Disposition.GOOD)))
        .hasMessageContaining("whole numbers");
  }

  @Test
  void aNameStaysInItsFolderAndOnItsLine() {
    InkMap map = map("../a\nBCEQU:F0");

    assertThat(map.fileName(InkFormat.SINF)).matches("[\\w~-]+\\.sinf");
    assertThat(
            map.text(InkFormat.SINF, USUAL, InkCodes.USUAL)
                .lines()
                .filter(line -> line.startsWith("BCEQU")))
        .containsExactly("BCEQU:00 01");
    assertThat(map("a").fileName(InkFormat.SINF))
        .isNotEqualToIgnoringCase(map("A").fileName(InkFormat.SINF));
  }

  @ParameterizedTest
  @CsvSource({"bottom, 0", "left, 90", "top, 180", "right, 270"})
  void g85TurnsClockwiseFromANotchAtTheBottomAndKeepsTextAsText(String notch, String degrees)
      throws Exception {
    String lot = "<a b=\"&\">]]>";
    String xml = map(lot).text(InkFormat.G85, layout(notch, "left", "down"), InkCodes.USUAL);

    var file =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8)));
    var device = file.getElementsByTagName("Device").item(0).getAttributes();
    assertThat(device.getNamedItem("LotId").getNodeValue()).isEqualTo(lot);
    assertThat(device.getNamedItem("Orientation").getNodeValue()).isEqualTo(degrees);
    assertThat(file.getElementsByTagName("Data").item(0).getTextContent())
        .isEqualToIgnoringWhitespace("F000 FF0B");
  }

  /** The bins 1, 3 and 300 pass, and 11 has the usual code of a fail. */
  @Test
  void theTestersBinsStayButNoCodeMeansBothGoodAndBad() {
    InkCodes codes = InkCodes.ofTester(Set.of(0, 1, 3, 5, 11, 300, 400), Set.of(1, 3, 300), 77);
    List<String> dies =
        List.of(
            "GOOD 1",
            "UNSCREENED 3",
            "GOOD 300",
            "FLAGGED 1",
            "FAILED 5",
            "FAILED 11",
            "FAILED 3",
            "FAILED 0",
            "FAILED 400",
            "UNTESTED 1");
    InkMap map = new InkMap("L", "1");
    for (String die : dies) {
      List<String> words = List.of(die.split(" "));
      map.addScreened(
          dies.indexOf(die),
          0,
          new InkMap.Die(InkMap.Disposition.valueOf(words.get(0)), Integer.parseInt(words.get(1))));
    }

    assertThat(map.text(InkFormat.SINF, USUAL, codes))
        .contains("BCEQU:00 01 03\n", "RowData:01 03 00 4D 05 0B 0C 0C 0C 0D\n");
    assertThat(map.text(InkFormat.G85, USUAL, codes))
        .contains("BinCode=\"05\" BinQuality=\"Fail\"", "BinCode=\"03\" BinQuality=\"Pass\"");
    assertThat(codes.misfits().orElseThrow()).contains("'300 as 00', '400 as 0C'");
  }
}
