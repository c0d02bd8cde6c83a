package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.lot.RawDies;
import java.io.Serializable;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns the parts of one file into rows.
 *
 * @param columns for each of the file's tests its place among the lot's, or -1 to leave it out
 * @param keyTests the parts of the key that tests log, each with those of the file's that do
 * @param without the parts of the key that the user says are not there
 */
record PartRows(
    String name,
    List<PartRows.Run> runs,
    PartVerdicts verdicts,
    boolean trustFlags,
    int[] columns,
    Map<DieColumn, int[]> keyTests,
    Set<DieColumn> without)
    implements Serializable {
  /**
   * A run, and the cells that all its parts share.
   *
   * @param layouts null where they are those of the whole lot
   */
  record Run(
      StdfFileSummary.Run stated,
      @Nullable String wafer,
      @Nullable String waferId,
      @Nullable String layouts)
      implements Serializable {
    static Run of(StdfFileSummary.Run run, WaferLayout ofLot) {
      String wafer = KeyText.number(run.wafer());
      return new Run(
          run,
          run.wafer().isEmpty() ? null : wafer,
          wafer.equals(run.wafer()) ? null : run.wafer(),
          run.layouts().equals(List.of(ofLot))
              ? null
              : run.layouts().stream().map(WaferLayout::toJson).collect(Collectors.joining("\n")));
    }
  }

  /** The columns before the tests. */
  static final List<DieColumn> LEADING =
      List.copyOf(EnumSet.range(DieColumn.LOT, DieColumn.SOFT_BIN));

  /** The columns after them. */
  static final StructType TRAILING =
      new StructType()
          .add(DieColumn.TESTER_VERDICT.column(), DataTypes.StringType)
          .add(RawDies.STEP, DataTypes.StringType)
          .add(RawDies.FAILED, DataTypes.BooleanType)
          .add(RawDies.TEMPERATURE, DataTypes.StringType)
          .add(RawDies.CONDITION, DataTypes.StringType)
          .add(RawDies.DEVICE, DataTypes.StringType)
          .add(RawDies.TIME, DataTypes.TimestampType)
          .add(RawDies.REPLACES, DataTypes.IntegerType)
          .add(RawDies.WAFER_ID, DataTypes.StringType)
          .add(RawDies.LAYOUT, DataTypes.StringType)
          .add(RawDies.FILE, DataTypes.StringType)
          .add(RawDies.ROW, DataTypes.LongType);

  static boolean isText(DieColumn role) {
    return role == DieColumn.LOT || role == DieColumn.WAFER || role == DieColumn.PART_ID;
  }

  /** With 0 {@code tests}, only what describes the part. */
  Object[] row(TestedPart part, int tests) {
    Run shared = runs.get(part.run());
    StdfFileSummary.Run run = shared.stated;
    boolean placed = run.placed() && part.hasCoordinates();
    Object[] leading = {
      run.lot(),
      shared.wafer,
      placed ? part.x() : null,
      placed ? part.y() : null,
      part.id().isEmpty() ? null : part.id(),
      part.site(),
      bin(part.hardBin()),
      bin(part.softBin())
    };
    Object[] trailing = {
      verdicts.of(part, trustFlags).word(),
      run.step().isEmpty() ? null : run.step(),
      verdicts.failsOutright(part) ? true : null,
      StringUtils.defaultIfEmpty(run.setup().temperature(), null),
      StringUtils.defaultIfEmpty(run.setup().condition(), null),
      StringUtils.defaultIfEmpty(run.setup().device(), null),
      new Timestamp(1000 * run.startTime()),
      part.isRetest()
          ? RawDies.FLAGGED
          : run.waferBy() == StdfFileSummary.WaferBy.UNNAMED ? RawDies.ONE_WAFER : 0,
      shared.waferId,
      shared.layouts,
      name,
      part.ordinal() + 1L
    };
    Object[] cells = Arrays.copyOf(leading, leading.length + tests + trailing.length);
    System.arraycopy(trailing, 0, cells, leading.length + tests, trailing.length);
    float[] values = part.values();
    for (int test = 0; test < Math.min(values.length, columns.length) && tests > 0; test++) {
      if (columns[test] >= 0 && Float.isFinite(values[test])) {
        cells[leading.length + columns[test]] = values[test];
      }
    }
    keyTests.forEach((role, logging) -> cells[LEADING.indexOf(role)] = logged(part, role, logging));
    // A chip whose id cannot be read logs zeros.
    if (keyTests.containsKey(DieColumn.WAFER)
        && keyTests.containsKey(DieColumn.X)
        && keyTests.keySet().stream()
            .allMatch(role -> String.valueOf(cells[LEADING.indexOf(role)]).equals("0"))) {
      keyTests.keySet().forEach(role -> cells[LEADING.indexOf(role)] = null);
    }
    without.forEach(role -> cells[LEADING.indexOf(role)] = null);
    return cells;
  }

  private @Nullable Object logged(TestedPart part, DieColumn role, int[] logging) {
    for (int test : logging) {
      float value = test < part.values().length ? part.values()[test] : Float.NaN;
      if (Float.isFinite(value)) {
        // Past 2 to the 24th, a float gives neighbouring ids one value.
        if (value != Math.rint(value) || Math.abs(value) > 1 << 24) {
          throw Refusal.of(
              "Cannot take the %s from a test: part %d of %s logs %s, which is no whole number that"
                  + " a result holds exactly.",
              role.column(), part.ordinal() + 1, name, value);
        }
        return isText(role) ? Integer.toString((int) value) : (Object) (int) value;
      }
    }
    return null;
  }

  private static @Nullable Integer bin(int bin) {
    return bin == TestedPart.NO_BIN ? null : bin;
  }
}
