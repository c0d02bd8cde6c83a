package dev.waferscreen.internal.model;

import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a model keeps about its training dies, so that it can tell how a new lot differs. Models are
 * saved with the names of these components.
 *
 * @param levels those of the tests that it reads, in the tester's units
 * @param outline null unless it reads the coordinates
 * @param passBins those that the user named
 */
public record TrainingLot(
    Map<String, TestLevel> levels, @Nullable Extent outline, List<Integer> passBins)
    implements Serializable {
  /** That of a model which was saved without one. */
  public static final TrainingLot UNKNOWN = new TrainingLot(Map.of(), null, List.of());

  /** With other pass bins, if any are named. */
  public TrainingLot withPassBins(List<Integer> named) {
    return named.isEmpty() ? this : new TrainingLot(levels, outline, named);
  }

  /** The lowest and highest coordinates of some dies. */
  public record Extent(double fromX, double toX, double fromY, double toY) implements Serializable {
    public String describe() {
      return Numbers.format(
          "x %s to %s and y %s to %s",
          Numbers.limit(fromX), Numbers.limit(toX), Numbers.limit(fromY), Numbers.limit(toY));
    }

    /** The shift to another extent of the same size, as in {@code 2 in x and 0 in y}. */
    public Optional<String> shiftTo(Extent other) {
      double x = other.fromX - fromX;
      double y = other.fromY - fromY;
      return x == other.toX - toX && y == other.toY - toY
          ? Optional.of(Numbers.format("%s in x and %s in y", Numbers.limit(x), Numbers.limit(y)))
          : Optional.empty();
    }
  }
}
