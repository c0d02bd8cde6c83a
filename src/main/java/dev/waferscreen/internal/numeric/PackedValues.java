package dev.waferscreen.internal.numeric;

import java.io.Serializable;
import java.util.List;

/** A copy of some values that outlives their block. It holds floats where that loses nothing. */
public final class PackedValues implements Serializable {

  /** A float[] or a double[]. */
  private final Object values;

  private PackedValues(Object values) {
    this.values = values;
  }

  public static PackedValues of(double[] values, int[] dies) {
    Builder packed = new Builder(dies.length);
    packed.add(values, dies);
    return packed.build();
  }

  public double[] values() {
    if (!(values instanceof float[] narrow)) {
      return (double[]) values;
    }
    double[] wide = new double[narrow.length];
    copy(0, wide, 0, wide.length);
    return wide;
  }

  public void copy(int from, double[] into, int at, int count) {
    if (values instanceof float[] narrow) {
      for (int i = 0; i < count; i++) {
        into[at + i] = narrow[from + i];
      }
    } else {
      System.arraycopy(values, from, into, at, count);
    }
  }

  /** Gathers a known number of values. It turns to doubles at the first that no float holds. */
  public static final class Builder {
    private final float[] narrow;
    private double[] wide = new double[0];
    private int size;

    public Builder(int count) {
      narrow = new float[count];
    }

    public void add(double[] values, int[] dies) {
      boolean fits = wide.length == 0;
      for (int i = 0; fits && i < dies.length; i++) {
        double value = values[dies[i]];
        narrow[size + i] = (float) value;
        fits = narrow[size + i] == value || Double.isNaN(value);
      }
      if (!fits && wide.length == 0) {
        wide = new PackedValues(narrow).values();
      }
      for (int i = 0; !fits && i < dies.length; i++) {
        wide[size + i] = values[dies[i]];
      }
      size += dies.length;
    }

    public PackedValues build() {
      return new PackedValues(wide.length == 0 ? narrow : wide);
    }
  }

  /** The values of all pieces in rising order, without the missing ones. */
  public static double[] sorted(List<PackedValues> pieces) {
    List<double[]> unpacked = pieces.stream().map(PackedValues::values).toList();
    double[] all = new double[unpacked.stream().mapToInt(piece -> piece.length).sum()];
    int count = 0;
    for (double[] piece : unpacked) {
      System.arraycopy(piece, 0, all, count, piece.length);
      count += piece.length;
    }
    return Sorting.finiteOfScratch(all);
  }
}
