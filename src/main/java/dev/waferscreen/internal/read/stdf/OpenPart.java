package dev.waferscreen.internal.read.stdf;

import java.util.Arrays;
import java.util.BitSet;

/** Collects the results of a part between its PIR and its PRR. */
final class OpenPart {
  final int site;

  /** The tests that have had a record. */
  final BitSet ran = new BitSet();

  /** The tests that have had a record of defaults. */
  final BitSet defined = new BitSet();

  /** The columns that have had a result, valid or not. */
  final BitSet filled = new BitSet();

  /** By column, with NaN for no value. */
  float[] values = new float[0];

  OpenPart(int site) {
    this.site = site;
  }

  void put(int column, float value, int columns) {
    if (column >= values.length) {
      int old = values.length;
      values = Arrays.copyOf(values, Math.max(columns, old + old / 2));
      Arrays.fill(values, old, values.length, Float.NaN);
    }
    filled.set(column);
    values[column] = value;
  }
}
