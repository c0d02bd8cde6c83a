package dev.waferscreen.internal.check;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the Cics that only repeat the tester's limits. Where the labels are the tester's own
 * verdicts, such a Cic looks perfect, but catches no die that would have shipped.
 */
public final class TesterLimitLeaks implements Aggregate<Block, TesterLimitLeaks> {

  /** A Cic repeats the limits if at least this share of the dies that it hits is outside them. */
  private static final double MOSTLY = 0.9;

  private final List<Cic> cics;
  private final List<TestDefinition> tests;
  private final Set<Subset> subsets;

  /** By Cic: the labelled dies that it hits, and those of them that are outside the limits. */
  private final long[] hits;

  private final long[] failed;

  TesterLimitLeaks(List<Cic> cics, List<TestDefinition> tests, Set<Subset> subsets) {
    this.cics = cics;
    this.tests = tests;
    this.subsets = subsets;
    hits = new long[cics.size()];
    failed = new long[cics.size()];
  }

  /**
   * Takes a pass over the labelled dies of some subsets, unless no Cic's test has limits, or the
   * model is known to leak already.
   */
  public static void check(
      DieTable dies, Set<Subset> subsets, FittedModel model, Warnings warnings) {
    DerivedTests derived = model.scorer().derived();
    List<Cic> cics =
        model.scorer().cics().stream()
            .filter(cic -> cic.conditions().stream().map(Condition::test).noneMatch(derived::has))
            .toList();
    List<TestDefinition> tests =
        model.scorer().tests().stream().map(model.inputs()::unscaled).toList();
    boolean known = model.warnings().stream().anyMatch(saved -> saved.kind() == Warning.Kind.LEAK);
    if (!known && tests.stream().anyMatch(TestDefinition::hasLimits)) {
      Aggregate.Empty<TesterLimitLeaks> empty = () -> new TesterLimitLeaks(cics, tests, subsets);
      dies.withJobDescription(
              "Checking for leaks",
              () -> Blocks.of(dies, model.scorer().tests(), Blocks.With.NOTHING).aggregate(empty))
          .warn(warnings);
    }
  }

  @Override
  public void add(Block block) {
    Map<String, Integer> indexes = Names.indexes(tests.stream().map(TestDefinition::name).toList());
    int[] dies =
        block.dies(die -> block.label(die) != Label.UNKNOWN && subsets.contains(block.subset(die)));
    for (int i = 0; i < cics.size(); i++) {
      boolean[] active = Scorer.active(cics.get(i), block, indexes);
      int[] hit = IntStream.of(dies).filter(die -> active[die]).toArray();
      int[] withinLimits = hit;
      for (Condition condition : cics.get(i).conditions()) {
        int test = Objects.requireNonNull(indexes.get(condition.test()));
        double[] values = block.unscaledValues(test);
        SpecLimits limits = tests.get(test).limits();
        withinLimits =
            IntStream.of(withinLimits).filter(die -> !limits.fail(values[die])).toArray();
      }
      hits[i] += hit.length;
      failed[i] += hit.length - withinLimits.length;
    }
  }

  @Override
  public TesterLimitLeaks merge(TesterLimitLeaks other) {
    Counters.add(hits, other.hits);
    Counters.add(failed, other.failed);
    return this;
  }

  void warn(Warnings warnings) {
    List<String> names =
        IntStream.range(0, cics.size())
            .filter(i -> hits[i] > 0 && failed[i] >= MOSTLY * hits[i])
            .mapToObj(cics::get)
            .flatMap(cic -> cic.conditions().stream().map(Condition::test))
            .distinct()
            .toList();
    if (!names.isEmpty()) {
      warnings.add(
          Warning.Kind.LEAK,
          "Possible leak: Cics on these tests only repeat the tester's own limits, so they catch"
              + " dies that it had failed already: %s. To ask whether earlier tests predict the"
              + " fail, offer only those, as --before TEST does.",
          Listing.of(names));
    }
  }
}
