package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import java.io.Serializable;
import java.util.Comparator;

/** A die that the report of {@code screen} names. Without a place, its x and y are NaN. */
public record ScreenedDie(String wafer, long id, double x, double y) implements Serializable {
  /** By wafer, and then row by row. */
  public static final Comparator<ScreenedDie> ORDER =
      Comparator.comparing(ScreenedDie::wafer, KeyText.ORDER)
          .thenComparingDouble(ScreenedDie::y)
          .thenComparingDouble(ScreenedDie::x)
          .thenComparingLong(ScreenedDie::id);

  public static ScreenedDie of(GroupDies dies, int die) {
    String wafer = dies.wafers().get(dies.wafer()[die]);
    return new ScreenedDie(wafer, dies.ids()[die], dies.x()[die], dies.y()[die]);
  }

  public boolean hasPlace() {
    return !Double.isNaN(x + y);
  }
}
