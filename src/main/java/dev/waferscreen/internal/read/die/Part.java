package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.program.RunSetup;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;

/**
 * One row of the input, with what the rule for the same die must know of it. It goes through a
 * shuffle, so it holds no record, which Spark's Kryo cannot write.
 */
final class Part implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final Comparator<Part> AS_READ =
      Comparator.<Part>comparingInt(part -> part.file).thenComparingLong(part -> part.row);

  /** What a row's key consists of. */
  enum KeyKind {
    PLACE_ON_WAFER,
    PLACE,
    PART_ID
  }

  /** The rows of one source that the files give one step code. */
  record SourceStep(int source, String step) implements Serializable {}

  /** The rows of a layer on one wafer. */
  record Run(SourceStep layer, String wafer, KeyKind naming) implements Serializable {}

  final int file;
  final int source;
  final long row;
  final String wafer;
  final KeyKind naming;
  final String step;
  final long time;
  final int stepPlace;
  final int replaces;
  final Verdict verdict;
  final String id;
  private final String temperature;
  private final String condition;
  private final String device;

  /**
   * @param source the first of the files that came together with this row's file
   */
  Part(
      int file,
      int source,
      long row,
      String wafer,
      KeyKind naming,
      String step,
      long time,
      int stepPlace,
      int replaces,
      Verdict verdict,
      String id,
      RunSetup setup) {
    this.file = file;
    this.source = source;
    this.row = row;
    this.wafer = wafer;
    this.naming = naming;
    this.step = step;
    this.time = time;
    this.stepPlace = stepPlace;
    this.replaces = replaces;
    this.verdict = verdict;
    this.id = id;
    temperature = setup.temperature();
    condition = setup.condition();
    device = setup.device();
  }

  /**
   * In the order of their tests: by time, then by file, then as the file has them. One without a
   * time keeps the place that its file gives it.
   */
  static List<Part> inTime(Iterable<Part> parts) {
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

  SourceStep layer() {
    return new SourceStep(source, step);
  }

  Run run() {
    return new Run(layer(), wafer, naming);
  }
}
