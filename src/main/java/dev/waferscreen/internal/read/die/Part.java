package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.read.lot.RawDies;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;

/**
 * One test of one device: an input row without its results. It goes through a shuffle, so it is no
 * record and holds none, because Spark's Kryo cannot write those.
 */
final class Part implements Serializable {
  private static final Comparator<Part> AS_READ =
      Comparator.<Part>comparingInt(part -> part.file).thenComparingLong(part -> part.row);

  /** What a row's key consists of. */
  enum KeyKind {
    PLACE_ON_WAFER,
    /** Coordinates, but no wafer id. */
    PLACE,
    PART_ID
  }

  /** The rows that have one step code in one of the {@link RawDies#sources}. */
  record SourceStep(int source, String step) implements Serializable {}

  /** The rows of a {@link SourceStep} that are on one wafer, and have one kind of key. */
  record Run(int source, String step, String wafer, KeyKind keyKind) implements Serializable {
    SourceStep sourceStep() {
      return new SourceStep(source, step);
    }
  }

  final int file;
  final int source;
  final String step;
  final long row;
  final String wafer;
  final KeyKind keyKind;

  /** In seconds, or 0 where it is unknown. */
  final long time;

  final int stepPosition;
  final int replaces;
  final Verdict verdict;
  final String id;
  private final String temperature;
  private final String condition;
  private final String device;

  /** Reads a row that starts with the {@link #columns}. */
  Part(int file, int source, String step, Row cells) {
    this.file = file;
    this.source = source;
    this.step = step;
    row = cells.getLong(0);
    wafer = cells.getString(1);
    keyKind = KeyKind.valueOf(cells.getString(2));
    time = cells.getLong(3);
    stepPosition = cells.getInt(4);
    replaces = cells.getInt(5);
    verdict = Verdict.of(cells.getAs(6));
    id = cells.getString(7);
    temperature = cells.getString(8);
    condition = cells.getString(9);
    device = cells.getString(10);
  }

  static List<Column> columns(PartKeys keys) {
    RawDies parts = keys.parts();
    return List.of(
        col(RawDies.ROW),
        keys.wafer(),
        keys.kind(),
        coalesce(parts.optional(RawDies.TIME).cast("long"), lit(0L)),
        coalesce(parts.optional(RawDies.STEP_POSITION), lit(Integer.MAX_VALUE)),
        coalesce(parts.optional(RawDies.REPLACES), lit(0)),
        Verdicts.of(parts).passed(),
        parts.text(DieColumn.PART_ID.column()),
        parts.text(RawDies.TEMPERATURE),
        parts.text(RawDies.CONDITION),
        parts.text(RawDies.DEVICE));
  }

  /**
   * In the order in which they were tested: by time, then by file, then by row. A part without a
   * time keeps the position that its file and row give it.
   */
  static List<Part> inTestOrder(Iterable<Part> parts) {
    List<Part> all = new ArrayList<>();
    parts.forEach(all::add);
    if (all.size() > 1) {
      all.sort(AS_READ);
      Iterator<Part> timed =
          all.stream()
              .filter(part -> part.time != 0)
              .sorted(Comparator.comparingLong(part -> part.time))
              .toList()
              .iterator();
      all.replaceAll(part -> part.time == 0 ? part : timed.next());
    }
    return all;
  }

  RunSetup setup() {
    return new RunSetup(temperature, condition, device);
  }

  Run run() {
    return new Run(source, step, wafer, keyKind);
  }
}
