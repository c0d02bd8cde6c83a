package dev.waferscreen.testing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.io.Lots;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Writes small STDF wafers, and reads them back. A row has ten dies, and every fourth die fails in
 * bin 5.
 */
public final class Floor {
  private Floor() {}

  /**
   * Adds dies with a result for each of some tests, named as in "100 vdd". A failing die reads
   * high.
   */
  public static StdfBytes dies(StdfBytes file, IntStream dies, String... tests) {
    dies.forEach(
        die -> {
          file.pir(0);
          for (String test : tests) {
            List<String> words = List.of(test.split(" ", 2));
            file.ptr(
                0,
                Integer.parseInt(words.get(0)),
                value(die),
                StdfBytes.described(words.get(1), 0, 0, 99, "V"));
          }
          file.prr(0, 0, die % 4 == 0 ? 5 : 1, die % 10, die / 10, Integer.toString(die + 1));
        });
    return file;
  }

  /** The result of every test on a die: 10 to 16 if it passes, and 20 to 26 if it fails. */
  public static float value(int die) {
    return (die % 4 == 0 ? 20 : 10) + die % 7;
  }

  /** A wafer of 60 such dies. */
  public static StdfBytes wafer(String step, int time, String id, String... tests) {
    return dies(
            StdfBytes.step(step, "", time).wcr('D', 'R', 'D').wir(id),
            IntStream.range(0, 60),
            tests)
        .wrr(id);
  }

  /** What {@code inspect} finds in data. */
  public static JsonNode inspect(Object... args) {
    return Json.parse(
        Cli.ok(Stream.concat(Stream.of("inspect --format json"), Stream.of(args)).toArray()));
  }

  /** The totals that {@code inspect} found, as "wafers=1 dies=60 retests=0 failed=15 tests=1". */
  public static String counts(JsonNode read) {
    return Stream.of("wafers", "dies", "retests", "failed")
            .map(name -> name + "=" + read.required(name).asText() + " ")
            .collect(Collectors.joining())
        + "tests="
        + read.required("tests").size();
  }

  /** Reads through the public API, with read options as pairs of a name and a value. */
  public static Dataset<Row> read(Path path, String... namesAndValues) {
    Map<String, String> options = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      options.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return Lots.read(TestSpark.session(), options, path.toString());
  }
}
