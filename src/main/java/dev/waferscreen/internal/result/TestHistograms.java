package dev.waferscreen.internal.result;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.check.ModelDoubts;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.SortedSamples;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.report.picture.TestHistogram;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.text.Names;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Gathers the histograms of a model's tests, in one pass over a sample of the dies. */
final class TestHistograms {
  /** About this many dies of each class are sampled. */
  private static final int SAMPLE = 10_000;

  private TestHistograms() {}

  static List<TestHistogram> of(Split split, FittedModel model, Warnings warnings) {
    Scorer scorer = model.scorer();
    List<String> tests = scorer.features();
    List<double[]> marks = tests.stream().map(test -> marks(model, test)).toList();
    SubsetCounts counts = split.counts();
    long[] dies =
        IntStream.rangeClosed(Label.UNKNOWN, Label.DEFECTIVE)
            .mapToLong(label -> counts.of(label) - counts.of(Subset.NOT_MEASURED, label))
            .toArray();
    DieTable table = split.dies();
    // Where classes are sampled, a hash of each die's key picks the same dies on any partitioning.
    PassInput<Block> blocks =
        LongStream.of(dies).allMatch(count -> count <= SAMPLE)
            ? Blocks.of(table, scorer.inputs(), Blocks.With.NOTHING)
            : Blocks.of(
                table, scorer.inputs(), xxhash64(table.keys().wafer(table.key().order())), lit(""));
    SortedSamples.Pick pick =
        SortedSamples.ofEachClass(
            SAMPLE, dies, EnumSet.complementOf(EnumSet.of(Subset.NOT_MEASURED)));
    Map<String, Integer> indexes = Names.indexes(scorer.inputs());
    List<TestHistogram> histograms =
        SortedSamples.summarize(
                blocks.map(block -> scorer.features(block.only(pick.dies(block)), indexes)),
                tests.size(),
                pick,
                (test, values) -> histogram(tests.get(test), marks.get(test), values, dies))
            .getOrDefault("", List.of());
    Stream<TestHistogram> empty = histograms.stream().filter(test -> test.edges().length == 0);
    ModelDoubts.checkEmptyTests(model, empty.map(TestHistogram::test).toList(), warnings);
    List<String> leading = Scorecard.featuresByPoints(model);
    return histograms.stream()
        .sorted(Comparator.comparingInt(test -> leading.indexOf(test.test())))
        .toList();
  }

  private static TestHistogram histogram(
      String test, double[] marks, IntFunction<double[]> values, long[] dies) {
    IntFunction<TestHistogram.Sample> sample =
        label -> {
          long all = dies[label - Label.UNKNOWN];
          return new TestHistogram.Sample(values.apply(label), all, Math.min(SAMPLE, all));
        };
    return TestHistogram.of(
        test,
        marks,
        sample.apply(Label.DEFECTIVE),
        sample.apply(Label.GOOD),
        sample.apply(Label.UNKNOWN));
  }

  /** The ends of the Cics' ranges, and the tester's limits. */
  private static double[] marks(FittedModel model, String test) {
    TestDefinition spec = model.test(test);
    return DoubleStream.concat(
            model.scorer().conditionsOn(test).stream()
                .flatMapToDouble(range -> DoubleStream.of(range.low(), range.high())),
            DoubleStream.of(spec.low(), spec.high()))
        .toArray();
  }
}
