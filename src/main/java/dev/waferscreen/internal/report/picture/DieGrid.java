package dev.waferscreen.internal.report.picture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.text.Json;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A wafer map: at each place, the dies counted by their outcome, and the highest score. Where a
 * wafer has too many places to draw, squares of 2 x 2, 4 x 4 and so on share a cell.
 */
public final class DieGrid implements Serializable {

  /** The most cells along a side. */
  private static final int SIDE = 100;

  /** Why a die is flagged: how many Cics are active, and those of them with the most points. */
  public record Reasons(int active, List<Hit> leading) implements Serializable {
    static final Reasons NONE = new Reasons(0, List.of());
  }

  /**
   * An active Cic by its index in the model, the die's value for each of its conditions, and the
   * tests that count most in any combined ones.
   */
  public record Hit(int cic, List<Double> values, List<String> behind) implements Serializable {}

  private record Place(int x, int y) implements Serializable {
    static final Comparator<Place> ORDER =
        Comparator.comparingInt(Place::y).thenComparingInt(Place::x);
  }

  private static final class Cell implements Serializable {

    final long[] dies;
    double highestScore = Double.NEGATIVE_INFINITY;

    /** Those of the die with that score. */
    Reasons reasons = Reasons.NONE;

    Cell(int outcomes) {
      dies = new long[outcomes];
    }

    /** A tie goes to the reasons that print last, so that the order of the dies cannot show. */
    void offer(double score, Reasons why) {
      if (score > highestScore
          || (score == highestScore
              && why.active > 0
              && why.toString().compareTo(reasons.toString()) > 0)) {
        highestScore = score;
        reasons = why;
      }
    }
  }

  private final int outcomes;
  private HashMap<Place, Cell> cells = new HashMap<>();

  /** A cell is {@code 1 << shift} dies wide. */
  private int shift;

  private int left = Integer.MAX_VALUE;
  private int right = Integer.MIN_VALUE;
  private int top = Integer.MAX_VALUE;
  private int bottom = Integer.MIN_VALUE;

  /** A grid of {@link DieOutcome}s. */
  public DieGrid() {
    this(DieOutcome.values().length);
  }

  DieGrid(int outcomes) {
    this.outcomes = outcomes;
  }

  @SuppressWarnings("EnumOrdinal")
  void add(double x, double y, DieOutcome outcome, double score, Reasons reasons) {
    add(x, y, 1 << outcome.ordinal(), outcome == DieOutcome.NOT_MEASURED ? 0 : score, reasons);
  }

  /** Each of the {@code bits} is an outcome of the die. A die without a place is left out. */
  void add(double x, double y, int bits, double score, Reasons reasons) {
    if (Double.isFinite(x + y)) {
      extendTo((int) Math.round(x), (int) Math.round(y));
      Cell cell = cells.computeIfAbsent(place(x, y), place -> new Cell(outcomes));
      for (int rest = bits; rest != 0; rest &= rest - 1) {
        cell.dies[Integer.numberOfTrailingZeros(rest)]++;
      }
      cell.offer(score, reasons);
    }
  }

  private Place place(double x, double y) {
    return new Place((int) Math.round(x) >> shift, (int) Math.round(y) >> shift);
  }

  int size() {
    return cells.size();
  }

  /** The index in {@link #toJson} of each added die's cell; -1 without a place. */
  int[] cellsOf(double[] x, double[] y, int[] dies) {
    List<Place> places = cells.keySet().stream().sorted(Place.ORDER).toList();
    return IntStream.of(dies)
        .map(
            die ->
                Double.isFinite(x[die] + y[die])
                    ? Collections.binarySearch(places, place(x[die], y[die]), Place.ORDER)
                    : -1)
        .toArray();
  }

  void merge(DieGrid other) {
    if (!other.cells.isEmpty()) {
      extendTo(other.left, other.top);
      extendTo(other.right, other.bottom);
      addCells(other.cells, shift - other.shift);
    }
  }

  /** Extends the grid to a place, and doubles the size of the cells until they are few enough. */
  private void extendTo(int x, int y) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
    while (Math.max(
            (long) (right >> shift) - (left >> shift), (long) (bottom >> shift) - (top >> shift))
        >= SIDE) {
      Map<Place, Cell> fine = cells;
      cells = new HashMap<>();
      shift++;
      addCells(fine, 1);
    }
  }

  /** Adds the cells of a grid whose cells are 2 to the {@code halvings} times narrower. */
  private void addCells(Map<Place, Cell> finer, int halvings) {
    finer.forEach(
        (place, from) -> {
          Place coarse = new Place(place.x >> halvings, place.y >> halvings);
          Cell to = cells.computeIfAbsent(coarse, unused -> new Cell(outcomes));
          Counters.add(to.dies, from.dies);
          to.offer(from.highestScore, from.reasons);
        });
  }

  /** How many cells have reasons. */
  public long explained() {
    return cells.values().stream().filter(cell -> cell.reasons.active > 0).count();
  }

  public boolean isEmpty() {
    return cells.isEmpty();
  }

  /**
   * Each cell is its x, its y, its highest score, what {@code counts} makes of its dies by outcome,
   * and what {@code why} makes of any reasons.
   */
  public ObjectNode toJson(Function<long[], long[]> counts, Function<Reasons, JsonNode> why) {
    ObjectNode node = Json.object().put("size", 1L << shift);
    ArrayNode all = node.putArray("cells");
    for (Place place : cells.keySet().stream().sorted(Place.ORDER).toList()) {
      Cell cell = Objects.requireNonNull(cells.get(place));
      ArrayNode row = all.addArray().add(place.x).add(place.y);
      row.add(ChartNumbers.brief(cell.highestScore));
      LongStream.of(counts.apply(cell.dies)).forEach(row::add);
      if (cell.reasons.active > 0) {
        row.add(why.apply(cell.reasons));
      }
    }
    return node;
  }
}
