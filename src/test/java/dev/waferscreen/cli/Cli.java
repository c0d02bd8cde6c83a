package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A command that ran in this JVM, on the tests' Spark. */
public record Cli(int code, String out, String err) {
  /** Arguments are taken as {@link #words} does. */
  public static Cli run(Object... args) {
    TestSpark.session();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = words(args).toArray(String[]::new);
    int code = Main.execute(words, new PrintWriter(out, true), new PrintWriter(err, true));
    return new Cli(code, out.toString(), err.toString());
  }

  /** A text is split at its spaces, while a path and each item of a list is one argument. */
  public static List<String> words(Object... args) {
    return Stream.of(args).flatMap(Cli::split).toList();
  }

  private static Stream<String> split(Object arg) {
    if (arg instanceof List<?> literal) {
      return literal.stream().map(Object::toString);
    }
    return arg instanceof String text ? Stream.of(text.split(" ")) : Stream.of(arg.toString());
  }

  /** What a command prints that must succeed. */
  public static String ok(Object... args) {
    Cli cli = run(args);
    assertThat(cli.code).as(cli.err).isZero();
    return cli.out;
  }

  /** The message of a command that must end as a user's mistake. */
  public static String refused(Object... args) {
    Cli cli = run(args);
    assertThat(cli.code).as(cli.err + cli.out).isEqualTo(2);
    assertThat(cli.err).doesNotContain("\tat ", "Exception");
    return cli.err;
  }

  /** The {@code summary.json} of a command that writes to {@code out}. */
  public static JsonNode summary(Path out, Object... args) throws IOException {
    ok(words(args), "--out", out);
    return summaryIn(out);
  }

  /** The {@code summary.json} of a result that is already written. */
  public static JsonNode summaryIn(Path out) throws IOException {
    return Json.parse(Files.readString(out.resolve("summary.json")));
  }

  /** The four counts in a part of a summary, such as its {@code holdout}. */
  public static Confusion confusion(JsonNode figures) {
    return new Confusion(
        figures.required("tp").asLong(),
        figures.required("fp").asLong(),
        figures.required("tn").asLong(),
        figures.required("fn").asLong());
  }

  public static Dataset<Row> predictions(Path out) {
    return TestSpark.session().read().parquet(out.resolve("predictions").toString());
  }
}
