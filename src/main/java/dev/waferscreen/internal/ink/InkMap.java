package dev.waferscreen.internal.ink;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.die.WaferLayout.Property;
import dev.waferscreen.internal.ink.InkCodes.Code;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One wafer's ink map, which tells an inker or a die picker which dies to leave out. It shows the
 * wafer from above, with the notch where its layout says.
 */
final class InkMap {
  private static final long MAX_CELLS = 25_000_000;
  private static final Pattern PLAIN = Pattern.compile("[A-Z0-9][A-Z0-9.-]{0,59}");

  /** What becomes of a die, with its usual code in a map. */
  enum Disposition {
    GOOD(0x00, true, "Passed the tester and the screen"),
    UNSCREENED(0x01, true, "Passed the tester, not screened"),
    UNTESTED(0x0C, false, "No verdict"),
    FLAGGED(0xF0, false, "Flagged by the screen"),
    FAILED(0x0B, false, "Failed at the tester");

    final int number;
    final boolean ships;
    final String meaning;

    Disposition(int number, boolean ships, String meaning) {
      this.number = number;
      this.ships = ships;
      this.meaning = meaning;
    }

    /** Whether the tester let the die through. */
    boolean isPassed() {
      return ships || this == FLAGGED;
    }
  }

  private record Place(int x, int y) {}

  /** The rows run from top to bottom and left to right, with null where there is no die. */
  record Grid(
      String lot,
      String wafer,
      WaferLayout layout,
      List<List<@Nullable Code>> rows,
      List<Code> legend) {}

  private final WaferKey key;
  private final Map<Place, InkedDie> tested = new HashMap<>();
  private final Map<Place, InkedDie> kept = new HashMap<>();
  private final Set<WaferLayout> layouts = new HashSet<>();
  private final SortedSet<String> spellings = new TreeSet<>();

  InkMap(WaferKey key) {
    this.key = key;
  }

  private Refusal refusal(String cause, Object... values) {
    return Refusal.of(
        "Cannot write the ink map of the wafer %s: %s.",
        KeyText.shown(key.text()), Numbers.format(cause, values));
  }

  void addLayout(WaferLayout layout) {
    layouts.add(layout);
  }

  /** Notes how some file writes the wafer's id. */
  void addSpelling(String id) {
    if (KeyText.number(id).equals(key.physicalId())) {
      spellings.add(id);
    }
  }

  /**
   * A die that the filters keep may be added a second time, as only tested. The kept one counts.
   */
  void add(InkedDie die) {
    Place place = new Place((int) die.x(), (int) die.y());
    if (place.x == die.x() && place.y == die.y()) {
      if ((die.kept() ? kept : tested).put(place, die) != null) {
        throw refusal(
            "several dies stand at %d, %d. Name each die's wafer with --wafer-column or"
                + " --name-pattern, or if they are one die, give --repeats retests",
            place.x, place.y);
      }
    } else if (die.kept()) {
      throw refusal(
          "a die stands at %s, %s, but coordinates must be whole numbers. Leave such dies out with"
              + " --where",
          die.x(), die.y());
    }
  }

  /** What its files say of its layout. */
  WaferLayout stated() {
    WaferLayout all = WaferLayout.UNKNOWN;
    for (WaferLayout layout :
        layouts.stream().sorted(Comparator.comparing(WaferLayout::toJson)).toList()) {
      if (!all.liesLike(layout)) {
        throw refusal(
            "its WCR records disagree on the notch or the axes, so one place may mean two dies."
                + " Give only the files that agree");
      }
      all = all.or(layout);
    }
    return all;
  }

  /** LOT_WAFER if both are plain, and otherwise with a hash, so that no two wafers share a file. */
  String fileName(InkFormat format) {
    List<String> ids = Stream.of(key.lot(), key.wafer()).filter(id -> !id.isEmpty()).toList();
    String name = String.join("_", ids);
    if (key.wafer().isEmpty() || !ids.stream().allMatch(PLAIN.asMatchPredicate())) {
      String readable = name.replaceAll("[^A-Za-z0-9-]", "_").replaceFirst("^[_-]+", "");
      String hash = DigestUtils.sha256Hex(key.text()).substring(0, 16);
      name = (readable.isEmpty() ? "wafer" : StringUtils.left(readable, 100)) + "~" + hash;
    }
    return name + format.extension();
  }

  /** The file's text, with what the user has {@code given} in the gaps of the layout. */
  String text(InkFormat format, WaferLayout given, InkCodes codes) {
    WaferLayout layout = stated().withOptions(given);
    // A mirrored map scraps the wrong dies, so none of these is guessed.
    List<String> unknown =
        WaferLayout.ORIENTATION.stream()
            .filter(what -> layout.get(what).isEmpty())
            .map(what -> "--" + Names.word(what))
            .toList();
    if (!unknown.isEmpty()) {
      throw refusal(
          "the input does not fully state the orientation. Give %s", String.join(", ", unknown));
    }
    List<List<@Nullable Code>> rows = rows(layout, codes);
    String id = spellings.isEmpty() ? key.physicalId() : spellings.first();
    List<Code> legend = codes.legend(rows.stream().flatMap(List::stream));
    return format.text(new Grid(key.lot(), id, layout, rows, legend));
  }

  private List<List<@Nullable Code>> rows(WaferLayout layout, InkCodes codes) {
    Map<Place, InkedDie> dies = new HashMap<>(tested);
    dies.putAll(kept);
    long toRight = layout.get(Property.X_DIRECTION).orElseThrow().equals("right") ? 1 : -1;
    long toBottom = layout.get(Property.Y_DIRECTION).orElseThrow().equals("down") ? 1 : -1;
    LongSummaryStatistics across =
        dies.keySet().stream().mapToLong(place -> place.x * toRight).summaryStatistics();
    LongSummaryStatistics down =
        dies.keySet().stream().mapToLong(place -> place.y * toBottom).summaryStatistics();
    long width = across.getMax() - across.getMin() + 1;
    long height = down.getMax() - down.getMin() + 1;
    SizeLimits.require(
        (long) ((double) height * width),
        MAX_CELLS,
        "places in the ink map of wafer '" + key.wafer() + "'",
        "Coordinates must count dies, not distances.");
    List<List<@Nullable Code>> rows = new ArrayList<>();
    while (rows.size() < height) {
      rows.add(Arrays.asList(new Code[(int) width]));
    }
    dies.forEach(
        (place, die) -> {
          int row = (int) (place.y * toBottom - down.getMin());
          int column = (int) (place.x * toRight - across.getMin());
          rows.get(row).set(column, codes.of(die.disposition(), die.bin()));
        });
    return rows;
  }
}
