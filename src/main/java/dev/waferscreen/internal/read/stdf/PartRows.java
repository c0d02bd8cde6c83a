package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.stdf.WaferRun.WaferSource;
import java.io.Serializable;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns the parts of one file into rows of the lot. The driver makes it, and the tasks use it.
 *
 * @param columns for each of the file's tests its index among the lot's, or -1 to leave it out
 * @param keyTests for a key that the user takes from a test, such as a chip's own x, the file's
 *     columns of that test
 * @param turnedOff the keys that the user says are not there
 */
record PartRows(
    String file,
    List<PartRows.RunCells> runs,
    PartVerdicts verdicts,
    int[] columns,
    Map<DieColumn, int[]> keyTests,
    Set<DieColumn> turnedOff)
    implements Serializable {
  /**
   * The cells that all parts of a run share.
   *
   * @param wafer as a key, so that 02 is 2
   * @param waferId as it is written, or null if that is the same
   * @param layouts null where they are those of the whole lot
   */
  record RunCells(
      WaferRun run, @Nullable String wafer, @Nullable String waferId, @Nullable String layouts)
      implements Serializable {
    static RunCells of(WaferRun run, WaferLayout ofLot) {
      String wafer = KeyText.number(run.wafer());
      String layouts =
          run.layouts().stream().map(WaferLayout::toJson).collect(Collectors.joining("\n"));
      return new RunCells(
          run,
          run.wafer().isEmpty() ? null : wafer,
          wafer.equals(run.wafer()) ? null : run.wafer(),
          run.layouts().equals(List.of(ofLot)) ? null : layouts);
    }
  }

  /** The columns before the tests. */
  static final List<DieColumn> LEADING =
      List.copyOf(EnumSet.range(DieColumn.LOT, DieColumn.SOFT_BIN));

  /** The columns that {@link #row} fills, with these tests. */
  static StructType schema(StdfColumns lot, List<TestDefinition> tests) {
    List<StructField> fields = new ArrayList<>();
    for (DieColumn role : LEADING) {
      DataType type = isText(role) ? DataTypes.StringType : DataTypes.IntegerType;
      WaferLayout stated = role == DieColumn.X ? lot.layout : WaferLayout.UNKNOWN;
      fields.add(new StructField(role.column(), type, true, ColumnMetadata.metadata(stated)));
    }
    tests.forEach(test -> fields.add(ColumnMetadata.of(test, DataTypes.FloatType)));
    // A verdict that only repeats the hard bin is marked, so that users are not shown it.
    Metadata verdict = lot.followsBinOne ? Verdicts.DERIVED : Metadata.empty();
    return DataTypes.createStructType(fields)
        .add(DieColumn.TESTER_VERDICT.column(), DataTypes.StringType, true, verdict)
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
  }

  private static boolean isText(DieColumn role) {
    return role == DieColumn.LOT || role == DieColumn.WAFER || role == DieColumn.PART_ID;
  }

  /** {@code tests} is the number of tests in the lot, or 0 for a row without the results. */
  Object[] row(TestedPart part, int tests) {
    RunCells shared = runs.get(part.run());
    WaferRun run = shared.run;
    RunSetup setup = run.mir().setup();
    boolean placed = run.hasPlaces() && part.hasCoordinates();
    int replaces = run.source() == WaferSource.UNNAMED ? RawDies.ONE_WAFER : 0;
    Object[] leading = {
      run.mir().lot(),
      shared.wafer,
      placed ? part.x() : null,
      placed ? part.y() : null,
      orNull(part.id()),
      part.site(),
      bin(part.hardBin()),
      bin(part.softBin())
    };
    Object[] trailing = {
      verdicts.of(part).word(),
      orNull(run.mir().step()),
      verdicts.failsOutright(part) ? true : null,
      orNull(setup.temperature()),
      orNull(setup.condition()),
      orNull(setup.device()),
      new Timestamp(1000 * run.startTime()),
      part.isRetest() ? RawDies.FLAGGED : replaces,
      shared.waferId,
      shared.layouts,
      file,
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
    if (!keyTests.isEmpty()) {
      putLoggedKeys(part, cells);
    }
    turnedOff.forEach(role -> cells[LEADING.indexOf(role)] = null);
    return cells;
  }

  private void putLoggedKeys(TestedPart part, Object[] cells) {
    Map<DieColumn, @Nullable Integer> keys = new EnumMap<>(DieColumn.class);
    keyTests.forEach((role, tests) -> keys.put(role, logged(part, role, tests)));
    // A chip whose id cannot be read logs zeros.
    boolean unreadable =
        keys.keySet().containsAll(List.of(DieColumn.WAFER, DieColumn.X))
            && keys.values().stream().allMatch(key -> key != null && key == 0);
    keys.forEach(
        (role, key) ->
            cells[LEADING.indexOf(role)] =
                unreadable || key == null ? null : isText(role) ? key.toString() : key);
  }

  private @Nullable Integer logged(TestedPart part, DieColumn role, int[] logging) {
    for (int test : logging) {
      float value = test < part.values().length ? part.values()[test] : Float.NaN;
      if (Float.isFinite(value)) {
        // Above 2^24, a float cannot tell neighbouring whole numbers apart.
        if (value != Math.rint(value) || Math.abs(value) > 1 << 24) {
          throw Refusal.of(
              "Cannot take the %s from a test: part %d of %s logs %s, which is no whole number that"
                  + " a result holds exactly.",
              role.column(), part.ordinal() + 1, file, value);
        }
        return (int) value;
      }
    }
    return null;
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }

  private static @Nullable Integer bin(int bin) {
    return bin == TestedPart.NO_BIN ? null : bin;
  }
}
