package dev.waferscreen.core;

import java.io.Serializable;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** How many dies of each class are in each part. */
public final class PartCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By part, and by label from {@link Label#UNKNOWN} up. */
  private final long[][] dies = new long[Part.values().length][3];

  public void add(Part part, int label, long count) {
    dies[part.code()][label - Label.UNKNOWN] += count;
  }

  public long of(Part part, int label) {
    return dies[part.code()][label - Label.UNKNOWN];
  }

  /** The dies of one class in all parts. */
  public long of(int label) {
    return Stream.of(Part.values()).mapToLong(part -> of(part, label)).sum();
  }

  public long of(Part part) {
    return LongStream.of(dies[part.code()]).sum();
  }

  public long all() {
    return Stream.of(Part.values()).mapToLong(this::of).sum();
  }

  public boolean hasBothClasses(Part part) {
    return of(part, Label.DEFECTIVE) > 0 && of(part, Label.GOOD) > 0;
  }

  public void merge(PartCounts other) {
    for (Part part : Part.values()) {
      for (int label = Label.UNKNOWN; label <= Label.DEFECTIVE; label++) {
        add(part, label, other.of(part, label));
      }
    }
  }
}
