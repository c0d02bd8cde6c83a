package dev.waferscreen.job;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.core.Cic;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.PartCounts;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.Spec;
import dev.waferscreen.ml.pass.Blocks;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Samples;
import dev.waferscreen.ml.split.Split;
import dev.waferscreen.report.TestPicture;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;

/**
 * One narrow pass over a sample of the dies, for the histograms of the Cics' tests and what they
 * give away.
 */
final class TestPictures {
  /** Dies of each class. */
  private static final int SAMPLE = 10_000;

  private TestPictures() {}

  static List<TestPicture> of(Split split, Screen screen, Consumer<String> warnings) {
    List<String> tests = screen.scorer().tests();
    List<Cic> cics = screen.scorer().cics();
    List<Spec> specs = tests.stream().map(screen.inputs()::spec).toList();
    PartCounts counts = split.counts();
    long[] dies =
        IntStream.rangeClosed(Label.UNKNOWN, Label.DEFECTIVE)
            .mapToLong(label -> counts.of(label) - counts.of(Part.NOT_MEASURED, label))
            .toArray();
    Samples.Pick pick =
        block ->
            IntStream.rangeClosed(Label.UNKNOWN, Label.DEFECTIVE)
                .mapToObj(
                    label -> {
                      long threshold = Samples.threshold(SAMPLE, dies[label - Label.UNKNOWN]);
                      return new Samples.Picked(
                          "",
                          label,
                          block.dies(
                              die ->
                                  block.label(die) == label
                                      && block.part(die) != Part.NOT_MEASURED
                                      && block.number(die) <= threshold));
                    })
                .toList();
    Column draw = xxhash64(split.dies().text(DieKey.waferAnd(split.dies().key().order())));
    List<TestPicture> pictures =
        Samples.summarize(
                Blocks.of(split.dies(), tests, draw, lit("")),
                tests.size(),
                pick,
                (test, values) -> {
                  String name = tests.get(test);
                  Function<Integer, TestPicture.Sample> sample =
                      label ->
                          new TestPicture.Sample(
                              values.apply(label),
                              dies[label - Label.UNKNOWN],
                              Math.min(SAMPLE, dies[label - Label.UNKNOWN]));
                  return TestPicture.of(
                      name,
                      cics.stream().filter(cic -> cic.test().equals(name)).toList(),
                      specs.get(test),
                      sample.apply(Label.DEFECTIVE),
                      sample.apply(Label.GOOD),
                      sample.apply(Label.UNKNOWN));
                })
            .getOrDefault("", List.of());
    warn(
        pictures,
        TestPicture::repeatsLimit,
        warnings,
        "Possible leak: Cics on these tests only repeat the tester's own limits, so they catch dies"
            + " that it had failed already: %s. To ask whether earlier tests predict the fail, use"
            + " --before TEST.");
    warn(
        pictures,
        picture -> picture.edges().length == 0,
        warnings,
        "No die has a value for these tests, so their Cics can flag nothing: %s.");
    return pictures;
  }

  private static void warn(
      List<TestPicture> pictures,
      Predicate<TestPicture> condition,
      Consumer<String> warnings,
      String sentence) {
    List<String> tests = pictures.stream().filter(condition).map(TestPicture::test).toList();
    if (!tests.isEmpty()) {
      warnings.accept(sentence.replace("%s", Names.list(tests)));
    }
  }
}
