package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.numeric.CountArrays;
import dev.waferscreen.internal.text.Json;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Outcomes counted by place. Where there are too many places to draw, squares of them share a cell.
 */
public final class DieGrid implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Cells along a side. */
  private static final int SIDE = 100;

  /** What became of a die. A cell of several dies is drawn as the last of these that it has. */
  public enum Outcome {
    NOT_MEASURED,
    GOOD,
    PASSED,
    CAUGHT,
    FLAGGED,
    OVERKILL,
    ESCAPE;

    boolean isFlagged() {
      return this == CAUGHT || this == FLAGGED || this == OVERKILL;
    }

    boolean isCleared() {
      return this != NOT_MEASURED && !isFlagged();
    }

    /** {@link #PASSED} and {@link #FLAGGED} are for dies without a label. */
    public static Outcome of(int label, double prediction) {
      return switch (label) {
        case Label.GOOD -> prediction == 1 ? OVERKILL : GOOD;
        case Label.DEFECTIVE -> prediction == 1 ? CAUGHT : ESCAPE;
        default -> prediction == 1 ? FLAGGED : PASSED;
      };
    }
  }

  /** Why a die is flagged: how many Cics are active, and those of them with the most points. */
  public record Reasons(int active, List<Hit> leading) implements Serializable {
    public static final Reasons NONE = new Reasons(0, List.of());
  }

  /**
   * A Cic by its place in the model, the die's value for each condition, and the tests behind
   * combined ones.
   */
  public record Hit(int cic, List<Double> values, List<String> behind) implements Serializable {}

  private record Place(int x, int y) implements Serializable {
    static final Comparator<Place> ORDER =
        Comparator.comparingInt(Place::y).thenComparingInt(Place::x);
  }

  private static final class Cell implements Serializable {
    private static final long serialVersionUID = 1L;

    final long[] dies;
    double highestScore = Double.NEGATIVE_INFINITY;

    /** Those of the die with that score. */
    Reasons reasons = Reasons.NONE;

    Cell(int outcomes) {
      dies = new long[outcomes];
    }

    /** Of equal scores the same one wins in any order. */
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

  /** A cell is 2 to this many dies wide. */
  private int shift;

  private int left = Integer.MAX_VALUE;
  private int right = Integer.MIN_VALUE;
  private int top = Integer.MAX_VALUE;
  private int bottom = Integer.MIN_VALUE;

  /** For a model's {@link Outcome}s. */
  public DieGrid() {
    this(Outcome.values().length);
  }

  DieGrid(int outcomes) {
    this.outcomes = outcomes;
  }

  @SuppressWarnings("EnumOrdinal")
  void add(double x, double y, Outcome outcome, double score, Reasons reasons) {
    add(x, y, 1 << outcome.ordinal(), outcome == Outcome.NOT_MEASURED ? 0 : score, reasons);
  }

  /** Takes a bit for each outcome of the die. One without a place is left out. */
  void add(double x, double y, int bits, double score, Reasons reasons) {
    if (Double.isFinite(x + y)) {
      reach((int) Math.round(x), (int) Math.round(y));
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

  /** For some dies that were added, the places of their cells in {@link #toJson}; else -1. */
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

  public void merge(DieGrid other) {
    if (!other.cells.isEmpty()) {
      reach(other.left, other.top);
      reach(other.right, other.bottom);
      pour(other.cells, shift - other.shift);
    }
  }

  private void reach(int x, int y) {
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
      pour(fine, 1);
    }
  }

  private void pour(Map<Place, Cell> finer, int halvings) {
    finer.forEach(
        (place, from) -> {
          Cell to =
              cells.computeIfAbsent(
                  new Place(place.x >> halvings, place.y >> halvings),
                  unused -> new Cell(outcomes));
          CountArrays.add(to.dies, from.dies);
          to.offer(from.highestScore, from.reasons);
        });
  }

  long explained() {
    return cells.values().stream().filter(cell -> cell.reasons.active > 0).count();
  }

  boolean isEmpty() {
    return cells.isEmpty();
  }

  /**
   * Each cell is its x, its y, its highest score, what {@code counts} makes of its dies by outcome,
   * and what {@code why} makes of any reasons.
   */
  ObjectNode toJson(Function<long[], long[]> counts, Function<Reasons, JsonNode> why) {
    ObjectNode node = Json.object().put("size", 1L << shift);
    ArrayNode all = node.putArray("cells");
    cells.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(Place.ORDER))
        .forEach(
            cell -> {
              ArrayNode row = all.addArray().add(cell.getKey().x).add(cell.getKey().y);
              row.add(ChartData.brief(cell.getValue().highestScore));
              LongStream.of(counts.apply(cell.getValue().dies)).forEach(row::add);
              if (cell.getValue().reasons.active > 0) {
                row.add(why.apply(cell.getValue().reasons));
              }
            });
    return node;
  }
}
