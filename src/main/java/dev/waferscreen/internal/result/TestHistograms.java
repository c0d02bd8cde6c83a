package dev.waferscreen.internal.result;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.SortedSamples;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.report.TestHistogram;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One narrow pass over a sample of the dies, for the histograms of the Cics' tests. */
final class TestHistograms {
  /** Dies of each class. */
  private static final int SAMPLE = 10_000;

  private TestHistograms() {}

  static List<TestHistogram> of(Split split, FittedModel model, Warnings warnings) {
    Scorer scorer = model.scorer();
    List<String> tests = scorer.judged();
    List<double[]> marks = tests.stream().map(test -> marks(model, test)).toList();
    SubsetCounts counts = split.counts();
    long[] dies =
        IntStream.rangeClosed(Label.UNKNOWN, Label.DEFECTIVE)
            .mapToLong(label -> counts.of(label) - counts.of(Subset.NOT_MEASURED, label))
            .toArray();
    PassInput<Block> blocks =
        LongStream.of(dies).allMatch(count -> count <= SAMPLE)
            ? Blocks.of(split.dies(), scorer.inputs(), Blocks.With.NOTHING)
            : Blocks.of(
                split.dies(),
                scorer.inputs(),
                xxhash64(split.dies().keys().wafer(split.dies().key().order())),
                lit(""));
    SortedSamples.Pick pick =
        SortedSamples.ofEachClass(SAMPLE, dies, subset -> subset != Subset.NOT_MEASURED);
    Map<String, Integer> places = Names.indexes(scorer.inputs());
    List<TestHistogram> pictures =
        SortedSamples.summarize(
                blocks.map(block -> scorer.judged(block.only(pick.dies(block)), places)),
                tests.size(),
                pick,
                (test, values) -> histogram(tests.get(test), marks.get(test), values, dies))
            .getOrDefault("", List.of());
    List<String> empty =
        pictures.stream()
            .filter(test -> test.edges().length == 0)
            .map(TestHistogram::test)
            .filter(Predicate.not(model.dispensable()::contains))
            .toList();
    if (!empty.isEmpty()) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "No die has a value for these tests, so their Cics can flag nothing: %s.",
          Names.list(empty));
    }
    List<String> leading = Scorecard.leading(model);
    return pictures.stream()
        .sorted(Comparator.comparingInt(one -> leading.indexOf(one.test())))
        .toList();
  }

  private static TestHistogram histogram(
      String test, double[] marks, IntFunction<double[]> values, long[] dies) {
    List<TestHistogram.Sample> samples = new ArrayList<>();
    for (int i = 0; i < dies.length; i++) {
      samples.add(
          new TestHistogram.Sample(
              values.apply(i + Label.UNKNOWN), dies[i], Math.min(SAMPLE, dies[i])));
    }
    return TestHistogram.of(test, marks, samples.get(2), samples.get(1), samples.get(0));
  }

  /** The ends of the Cics' ranges, and the tester's limits. */
  private static double[] marks(FittedModel model, String test) {
    TestDefinition spec = model.test(test);
    return DoubleStream.concat(
            model.scorer().conditionsOn(test).stream()
                .flatMapToDouble(one -> DoubleStream.of(one.low(), one.high())),
            DoubleStream.of(spec.low(), spec.high()))
        .toArray();
  }
}
