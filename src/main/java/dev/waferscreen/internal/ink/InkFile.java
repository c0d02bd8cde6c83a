package dev.waferscreen.internal.ink;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.die.WaferLayout.Property;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.lot.RawDies;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;

/** One wafer's ink map as a task draws it, with what the user must be warned of. */
record InkFile(String name, String text, Doubts doubts) implements Serializable {
  /**
   * What a map cannot vouch for.
   *
   * @param overruled the layout options that the wafer's WCR record contradicts
   * @param dies how many kept dies have each note
   */
  record Doubts(String wafer, List<Property> overruled, Map<InkedDie.Note, Long> dies)
      implements Serializable {}

  /**
   * Only one text can travel with a die to its wafer. So this joins its file's spelling of the
   * wafer with its layouts, and {@link #draw} parts them again.
   */
  static Column waferText(RawDies dies) {
    Column id = dies.text(DieColumn.WAFER.column());
    Column spelling =
        coalesce(dies.optional(RawDies.WAFER_ID), when(id.rlike("^0[0-9]+$"), id), lit(""));
    return concat_ws(KeyText.SEPARATOR, spelling, dies.layouts());
  }

  /** Empty for a wafer of which the filters keep no die. */
  static Optional<InkFile> draw(WholeWafer wafer, InkRequest request, InkCodes codes) {
    List<InkedDie> dies = InkedDie.of(wafer);
    if (dies.stream().noneMatch(InkedDie::kept)) {
      return Optional.empty();
    }
    InkMap map = new InkMap(WaferKey.of(wafer.name()));
    Map<InkedDie.Note, Long> notes = new EnumMap<>(InkedDie.Note.class);
    for (InkedDie die : dies) {
      map.add(die);
      if (die.kept() && die.note() != null) {
        notes.merge(die.note(), 1L, Long::sum);
      }
    }
    for (String text : IntStream.range(0, wafer.size()).mapToObj(wafer::key).distinct().toList()) {
      map.addSpelling(StringUtils.substringBefore(text, KeyText.SEPARATOR));
      String layouts = StringUtils.substringAfter(text, KeyText.SEPARATOR);
      layouts.lines().map(WaferLayout::fromJson).forEach(map::addLayout);
    }
    List<Property> overruled = new ArrayList<>(map.stated().conflictsWith(request.layout()));
    overruled.remove(Property.DEVICE);
    String text = map.text(request.format(), request.layout(), codes);
    String shown = KeyText.shown(wafer.name());
    if (notes.containsKey(InkedDie.Note.LACKS_STEP)
        && dies.stream().noneMatch(die -> die.disposition().isPassed())) {
      throw Refusal.of(
          "Cannot write the ink map of the wafer %s: it lacks a test step that other wafers of its"
              + " lot had. Add that step's file, or leave the wafer out with --where. If the step"
              + " tests only a sample, name it in --sampled-steps.",
          shown);
    }
    return Optional.of(
        new InkFile(map.fileName(request.format()), text, new Doubts(shown, overruled, notes)));
  }
}
