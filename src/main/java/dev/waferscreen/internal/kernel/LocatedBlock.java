package dev.waferscreen.internal.kernel;

import java.util.List;

/** A block that also has the wafer, coordinates, site and verdict of its dies. */
public interface LocatedBlock extends Block {
  /** What a die has besides its tests, as numbers that are NaN where it lacks them. */
  enum Attribute {
    X,
    Y,
    /** Equal for the dies of one site. */
    SITE,
    /** 1 if the tester failed it, and 0 if it passed or the table has no verdicts. */
    FAILED;

    public static final List<Attribute> ALL = List.of(values());
  }

  /** The die's lot and wafer as a key. */
  String wafer(int die);

  /** Only the first {@link #size} entries are valid. */
  double[] attribute(Attribute attribute);
}
