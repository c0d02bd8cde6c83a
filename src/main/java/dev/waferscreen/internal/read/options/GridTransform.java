package dev.waferscreen.internal.read.options;

import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A shift, mirror or quarter turn of a wafer's grid, as {@code --align} gives it. It first
 * exchanges x and y if it {@code swaps}. Then x becomes {@code xSign * x + dx}, and y likewise.
 */
public record GridTransform(boolean swaps, int xSign, int ySign, long dx, long dy)
    implements Serializable {
  public static final GridTransform NONE = new GridTransform(false, 1, 1, 0, 0);

  private static final String TERM = "(?:([+-]?\\d{1,9})(?=[+-]))?([+-]?)([xy])([+-]\\d{1,9})?";
  private static final Pattern FORM = Pattern.compile(TERM + "," + TERM);

  /** Reads the new x and y, as in {@code x-1,y} or {@code 22-x,y}. */
  static Optional<GridTransform> parse(String text) {
    Matcher match = FORM.matcher(Names.lower(text).replace(" ", ""));
    if (!match.matches() || match.group(3).equals(match.group(7))) {
      return Optional.empty();
    }
    IntToLongFunction number =
        group -> Long.parseLong(Objects.requireNonNullElse(match.group(group), "0"));
    return Optional.of(
        new GridTransform(
            match.group(3).equals("y"),
            match.group(2).equals("-") ? -1 : 1,
            match.group(6).equals("-") ? -1 : 1,
            number.applyAsLong(1) + number.applyAsLong(4),
            number.applyAsLong(5) + number.applyAsLong(8)));
  }

  public long x(long x, long y) {
    return xSign * (swaps ? y : x) + dx;
  }

  public long y(long x, long y) {
    return ySign * (swaps ? x : y) + dy;
  }

  public GridTransform shifted(long byX, long byY) {
    return new GridTransform(swaps, xSign, ySign, dx + byX, dy + byY);
  }

  /** Whether it only shifts. */
  public boolean keepsAxes() {
    return !swaps && xSign > 0 && ySign > 0;
  }

  /** This transform, followed by another. */
  public GridTransform then(GridTransform next) {
    return new GridTransform(
        swaps != next.swaps,
        next.xSign * (next.swaps ? ySign : xSign),
        next.ySign * (next.swaps ? xSign : ySign),
        next.x(dx, dy),
        next.y(dx, dy));
  }

  public GridTransform inverse() {
    GridTransform turn =
        new GridTransform(swaps, swaps ? ySign : xSign, swaps ? xSign : ySign, 0, 0);
    return turn.shifted(-turn.x(dx, dy), -turn.y(dx, dy));
  }

  /** For messages, such as "mirrored in x and shifted by 9 in x and 0 in y". */
  public String inWords() {
    String shift = Numbers.format("shifted by %d in x and %d in y", dx, dy);
    if (keepsAxes()) {
      return shift;
    }
    String turn =
        swaps
            ? "turned so that x and y change places"
            : "mirrored in " + (xSign > 0 ? "y" : ySign > 0 ? "x" : "x and y");
    return dx == 0 && dy == 0 ? turn : turn + " and " + shift;
  }

  /** As {@link #parse} reads it. */
  @Override
  public String toString() {
    return term(xSign, swaps ? "y" : "x", dx) + "," + term(ySign, swaps ? "x" : "y", dy);
  }

  private static String term(int sign, String axis, long shift) {
    return (sign < 0 ? "-" : "") + axis + (shift == 0 ? "" : Numbers.format("%+d", shift));
  }
}
