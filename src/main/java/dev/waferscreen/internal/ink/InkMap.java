package dev.waferscreen.internal.ink;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.TestSteps;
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

/** The map of one wafer, as the wafer lies with its notch where its layout says. */
public final class InkMap {
  private static final long MAX_CELLS = 25_000_000;
  private static final Pattern PLAIN = Pattern.compile("[A-Z0-9][A-Z0-9.-]{0,59}");

  /** What a die gets. */
  public enum Disposition {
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
    public boolean isPassed() {
      return ships || this == FLAGGED;
    }
  }

  /** A die, with its hard bin or else {@link InkCodes#NO_BIN}. */
  public record Die(Disposition code, int bin) {}

  private record Place(int x, int y) {}

  /**
   * A map that is laid out.
   *
   * @param rows from top to bottom and left to right, with null where there is no die
   */
  record Grid(
      String lot,
      String wafer,
      WaferLayout layout,
      List<List<InkCodes.@Nullable Code>> rows,
      List<InkCodes.Code> legend) {}

  private final String lot;
  private final String wafer;
  private final Map<Place, Die> tested = new HashMap<>();
  private final Map<Place, Die> screened = new HashMap<>();
  private final Set<WaferLayout> layouts = new HashSet<>();
  private final SortedSet<String> spellings = new TreeSet<>();

  public InkMap(String lot, String wafer) {
    this.lot = lot;
    this.wafer = wafer;
  }

  private InputException refusal(String cause, Object... values) {
    return Refusal.of(
        "Cannot write the ink map of the wafer %s: %s.",
        KeyText.shown(KeyText.of(List.of(lot, wafer))), Numbers.format(cause, values));
  }

  /** Notes how some file lays the wafer out. */
  public void addLayout(WaferLayout layout) {
    layouts.add(layout);
  }

  /** Notes how some file writes the wafer's id. */
  public void addSpelling(String id) {
    if (KeyText.number(id).equals(id())) {
      spellings.add(id);
    }
  }

  /** Adds a die with what the tester says of it, which holds unless it is screened too. */
  public void addTested(double x, double y, Die die) {
    if (x == (int) x && y == (int) y) {
      add(tested, x, y, die);
    }
  }

  public void addScreened(double x, double y, Die die) {
    if (x != (int) x || y != (int) y) {
      throw refusal(
          "a die stands at %s, %s, but coordinates must be whole numbers. Leave such dies out with"
              + " --where",
          x, y);
    }
    add(screened, x, y, die);
  }

  private void add(Map<Place, Die> dies, double x, double y, Die die) {
    if (dies.put(new Place((int) x, (int) y), die) != null) {
      throw refusal(
          "several dies stand at %d, %d. Name each die's wafer with --wafer-column or"
              + " --name-pattern, or if they are one die, give --repeats retests",
          (int) x, (int) y);
    }
  }

  /** What its files say of its layout. */
  public WaferLayout stated() {
    WaferLayout all = WaferLayout.UNKNOWN;
    for (WaferLayout one :
        layouts.stream().sorted(Comparator.comparing(WaferLayout::toJson)).toList()) {
      if (!all.liesLike(one)) {
        throw refusal(
            "its WCR records disagree on the notch or the axes, so one place may mean two dies."
                + " Give only the files that agree");
      }
      all = all.or(one);
    }
    return all;
  }

  /** One plain name, which differs for every wafer even where letter case does not count. */
  public String fileName(InkFormat format) {
    List<String> key = Stream.of(lot, wafer).filter(value -> !value.isEmpty()).toList();
    if (!wafer.isEmpty() && key.stream().allMatch(value -> PLAIN.matcher(value).matches())) {
      return String.join("_", key) + format.extension();
    }
    String readable =
        StringUtils.left(
            String.join("_", key).replaceAll("[^A-Za-z0-9-]", "_").replaceFirst("^[_-]+", ""), 100);
    return (readable.isEmpty() ? "wafer" : readable)
        + "~"
        + DigestUtils.sha256Hex(KeyText.of(List.of(lot, wafer))).substring(0, 16)
        + format.extension();
  }

  /** The file's text, with what the user has {@code given} in the gaps of the layout. */
  public String text(InkFormat format, WaferLayout given, InkCodes codes) {
    WaferLayout layout = stated().completed(given);
    // A mirrored map scraps the wrong dies, so none of these is guessed.
    List<String> unknown =
        WaferLayout.ORIENTATION.stream()
            .filter(fact -> layout.get(fact).isEmpty())
            .map(fact -> "--" + Names.word(fact))
            .toList();
    if (!unknown.isEmpty()) {
      throw refusal(
          "the input does not say where the notch is and how the axes run. Give %s",
          String.join(", ", unknown));
    }
    List<List<InkCodes.@Nullable Code>> rows = rows(layout, codes);
    return format.text(
        new Grid(
            lot,
            spellings.isEmpty() ? id() : spellings.first(),
            layout,
            rows,
            codes.legend(rows.stream().flatMap(List::stream))));
  }

  /** The wafer without the name of a device that shares it with another. */
  private String id() {
    return wafer.replaceFirst("(?<=.)" + TestSteps.APART + "[^a-z~]+$", "");
  }

  private List<List<InkCodes.@Nullable Code>> rows(WaferLayout layout, InkCodes codes) {
    Map<Place, Die> dies = new HashMap<>(tested);
    dies.putAll(screened);
    long toRight = layout.get(WaferLayout.Fact.X_DIRECTION).orElseThrow().equals("right") ? 1 : -1;
    long toBottom = layout.get(WaferLayout.Fact.Y_DIRECTION).orElseThrow().equals("down") ? 1 : -1;
    LongSummaryStatistics across =
        dies.keySet().stream().mapToLong(place -> place.x * toRight).summaryStatistics();
    LongSummaryStatistics down =
        dies.keySet().stream().mapToLong(place -> place.y * toBottom).summaryStatistics();
    long width = across.getMax() - across.getMin() + 1;
    long height = down.getMax() - down.getMin() + 1;
    SizeLimits.require(
        (long) ((double) height * width),
        MAX_CELLS,
        "places in the ink map of wafer '" + wafer + "'",
        "Coordinates must count dies, not distances.");
    List<List<InkCodes.@Nullable Code>> rows = new ArrayList<>();
    while (rows.size() < height) {
      rows.add(Arrays.asList(new InkCodes.Code[(int) width]));
    }
    dies.forEach(
        (place, die) ->
            rows.get((int) (place.y * toBottom - down.getMin()))
                .set((int) (place.x * toRight - across.getMin()), codes.mark(die)));
    return rows;
  }
}
