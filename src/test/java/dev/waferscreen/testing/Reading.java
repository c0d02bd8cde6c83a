package dev.waferscreen.testing;

import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.LotCounter;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadArguments;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Files as every command reads them, without the rest of a command. */
public record Reading(ResolvedDies dies, ReadOptions options, Warnings warnings) {
  /** What {@code inspect} would count. */
  public record Counts(long wafers, long dies, long retests, long failed, int tests) {}

  /** Takes reading options without their dashes, as in {@code pivot=test,value}. */
  public static Reading of(Path input, String... options) {
    ReadOptions parsed = options(options);
    Warnings warnings = new Warnings();
    return new Reading(
        LotReader.read(TestSpark.session(), files(input, warnings), parsed, warnings),
        parsed,
        warnings);
  }

  public static ReadOptions options(String... options) {
    return ReadArguments.parse(
        Stream.of(options)
            .filter(option -> !option.isEmpty())
            .map(option -> option.split("=", 2))
            .collect(Collectors.toMap(option -> option[0], option -> option[1])));
  }

  private static List<InputFile> files(Path input, Warnings warnings) {
    try {
      return InputFiles.list(
          List.of(input.toString()), HadoopSettings.of(TestSpark.session()), warnings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public RawDies lot() {
    return dies.rows();
  }

  public List<String> tests() {
    return lot().tests(options);
  }

  public Counts counts() {
    LotOverview overview = LotCounter.of(dies, false, warnings);
    LotOverview.Yield all = overview.all();
    return new Counts(overview.wafers(), all.dies(), all.retests(), all.failed(), tests().size());
  }

  /** The texts of all warnings, a line each. */
  public String warned() {
    return warnings.all().stream().map(Warning::text).collect(Collectors.joining("\n"));
  }
}
