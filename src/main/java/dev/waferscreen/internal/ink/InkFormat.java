package dev.waferscreen.internal.ink;

import dev.waferscreen.internal.die.WaferLayout.DieSize;
import dev.waferscreen.internal.die.WaferLayout.Property;
import dev.waferscreen.internal.ink.InkCodes.Code;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;

/** The formats of ink maps, which inkers and die pickers read. */
public enum InkFormat {
  SINF,
  /** SEMI G85, in its revision 1101. */
  G85;

  /** Clockwise. SINF counts its degrees from the top, and G85 from the bottom. */
  private static final List<String> SIDES = List.of("top", "right", "bottom", "left");

  private static final String G85_NO_DIE = "FF";

  String extension() {
    return this == SINF ? ".sinf" : ".xml";
  }

  String text(InkMap.Grid map) {
    return this == SINF ? sinf(map) : g85(map);
  }

  private static String sinf(InkMap.Grid map) {
    DieSize size = map.layout().dieSize().orElse(new DieSize("0", "0"));
    List<@Nullable Code> top = map.rows().get(0);
    StringBuilder text = new StringBuilder();
    BiConsumer<String, Object> line = (key, value) -> text.append(key + ":" + plain(value) + "\n");
    line.accept("DEVICE", map.layout().get(Property.DEVICE).orElse(""));
    line.accept("LOT", map.lot());
    line.accept("WAFER", map.wafer());
    line.accept("FNLOC", notch(map));
    line.accept("ROWCT", map.rows().size());
    line.accept("COLCT", top.size());
    line.accept("BCEQU", row(map.legend().stream().filter(Code::ships).toList(), "", " "));
    line.accept("REFPX", top.stream().takeWhile(Objects::isNull).count() + 1);
    line.accept("REFPY", 1);
    line.accept("DUTMS", "mm");
    line.accept("XDIES", size.width());
    line.accept("YDIES", size.height());
    map.rows().forEach(row -> line.accept("RowData", row(row, "__", " ")));
    return text.toString();
  }

  private static String g85(InkMap.Grid map) {
    Map<String, Object> device = new LinkedHashMap<>();
    map.layout().get(Property.DEVICE).ifPresent(name -> device.put("ProductId", name));
    device.put("LotId", map.lot());
    device.put("Orientation", (notch(map) + 180) % 360);
    DieSize size = map.layout().dieSize().orElse(null);
    if (size != null) {
      device.put("DeviceSizeX", micrometres(size.width()));
      device.put("DeviceSizeY", micrometres(size.height()));
    }
    device.put("Rows", map.rows().size());
    device.put("Columns", map.rows().get(0).size());
    device.put("BinType", "HexaDecimal");
    device.put("NullBin", G85_NO_DIE);
    // The upper left corner.
    device.put("OriginLocation", 2);
    StringBuilder text = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text.append("<Map xmlns=\"http://www.semi.org\" FormatRevision=\"SEMI G85-1101\"")
        .append(attribute("WaferId", map.wafer()))
        .append(">\n  <Device");
    device.forEach((name, value) -> text.append(attribute(name, value)));
    text.append(">\n");
    for (Code code : map.legend()) {
      long dies = map.rows().stream().mapToLong(row -> Collections.frequency(row, code)).sum();
      text.append("    <Bin")
          .append(attribute("BinCode", code.digits()))
          .append(attribute("BinQuality", code.ships() ? "Pass" : "Fail"))
          .append(attribute("BinDescription", code.meaning()))
          .append(attribute("BinCount", dies))
          .append("/>\n");
    }
    text.append("    <Data MapName=\"Waferscreen\" MapVersion=\"1\">\n");
    for (List<@Nullable Code> row : map.rows()) {
      text.append("      <Row><![CDATA[" + row(row, G85_NO_DIE, "") + "]]></Row>\n");
    }
    return text + "    </Data>\n  </Device>\n</Map>\n";
  }

  private static String attribute(String name, Object value) {
    return " " + name + "=\"" + StringEscapeUtils.escapeXml10(plain(value)) + "\"";
  }

  private static int notch(InkMap.Grid map) {
    return 90 * SIDES.indexOf(map.layout().get(Property.NOTCH).orElseThrow());
  }

  private static String micrometres(String millimetres) {
    return new BigDecimal(millimetres).movePointRight(3).stripTrailingZeros().toPlainString();
  }

  private static String row(List<? extends @Nullable Code> dies, String noDie, String between) {
    return dies.stream()
        .map(code -> code == null ? noDie : code.digits())
        .collect(Collectors.joining(between));
  }

  /** Without line breaks, so that no name can add a line to a map. */
  private static String plain(Object value) {
    return value.toString().replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
  }
}
