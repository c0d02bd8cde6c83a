package dev.waferscreen.internal.read.label;

import dev.waferscreen.internal.die.DieColumn;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/**
 * The options that say which dies are defective: {@code --label}, {@code --good}, {@code
 * --defective} and {@code --labels}.
 *
 * @param column empty for {@code label}, or else {@code hard_bin}
 * @param table files that hold the column; empty where the input does
 */
public record Labelling(
    String column, List<String> good, List<String> defective, List<String> table) {
  private static final String COLUMN = "label.column";
  private static final String GOOD = "label.good";
  private static final String DEFECTIVE = "label.defective";
  private static final String JOINED = "label.joined";

  public boolean isEmpty() {
    return column.isEmpty() && good.isEmpty() && defective.isEmpty() && table.isEmpty();
  }

  /** The good values, if they can be bins. */
  public List<Integer> goodBins() {
    boolean bins = good.stream().allMatch(bin -> bin.strip().matches("\\d{1,5}"));
    return bins ? good.stream().map(bin -> Integer.valueOf(bin.strip())).toList() : List.of();
  }

  public Labelling withColumn(String found) {
    return new Labelling(found, good, defective, table);
  }

  /** For a model's provenance, so that scoring reads a label as fitting did. */
  public Map<String, String> notes() {
    return Map.ofEntries(
        Map.entry(COLUMN, column),
        Map.entry(GOOD, String.join(",", good)),
        Map.entry(DEFECTIVE, String.join(",", defective)),
        Map.entry(JOINED, Boolean.toString(!table.isEmpty())));
  }

  /**
   * The labelling that a model was fitted with, if a new lot may have it too. Bins that were joined
   * from a later test are not the lot's own bins. A stage notes only its labelCol, which holds 0
   * and 1.
   */
  public static Optional<Labelling> ofModel(Map<String, String> notes) {
    String column =
        notes.getOrDefault(COLUMN, notes.getOrDefault("labelCol", DieColumn.LABEL.column()));

    if (!notes.containsKey(COLUMN) && !column.equalsIgnoreCase(DieColumn.LABEL.column())) {
      return Optional.of(new Labelling(column, LabelCodes.ZERO, LabelCodes.ONE, List.of()));
    }
    if (Boolean.parseBoolean(notes.get(JOINED)) && !column.equals(DieColumn.LABEL.column())) {
      return Optional.empty();
    }
    List<String> good = List.of(StringUtils.split(notes.getOrDefault(GOOD, ""), ','));
    List<String> defective = List.of(StringUtils.split(notes.getOrDefault(DEFECTIVE, ""), ','));
    return Optional.of(new Labelling(column, good, defective, List.of()));
  }
}
