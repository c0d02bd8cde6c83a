package dev.waferscreen.internal.check;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.program.TestDefinition;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;

/**
 * Finds the groups of dies, such as a wafer of one file, that were never given one of a model's
 * tests.
 *
 * <p>A die that failed early lacks the later tests, and some tests are given to a sample of dies
 * only, so a missing value proves nothing. Only complete dies count, which went through the whole
 * program. If a share p of them has the test elsewhere, a group of n has no value by chance with
 * the probability (1 - p)^n. The test is absent where that is small.
 */
public final class AbsentTests implements Aggregate<Block, AbsentTests> {

  /** A test is absent where the chance of having no value is below this. */
  private static final double BY_CHANCE = 1e-4;

  /** Less proof is needed for a test that some file is known to lack. */
  private static final double BY_CHANCE_IF_PATCHY = 0.2;

  /** A group of dies, and the tests that it lacks. */
  public record Gap(String group, long dies, List<String> tests) {}

  private static final class Group implements Serializable {

    long dies;
    long complete;
    final BitSet has = new BitSet();
  }

  private final Map<String, Group> groups = new HashMap<>();

  /** By test, the complete dies that have a value. */
  private final long[] values;

  AbsentTests(int tests) {
    values = new long[tests];
  }

  /**
   * Takes one pass, which reads only these tests.
   *
   * @param complete whether a die was measured and did not fail at the tester
   */
  public static List<Gap> find(DieTable dies, List<String> tests, Column group, Column complete) {
    int width = tests.size();
    DieTable raw = dies.withTests(TestColumns.inColumns(dies.table().schema(), tests));
    PassInput<Block> blocks = Blocks.of(raw.unsplit(), tests, complete.cast("int"), group);
    return dies.withJobDescription(
            "Looking for absent tests", () -> blocks.aggregate(() -> new AbsentTests(width)))
        .gaps(raw.tests().definitions());
  }

  @Override
  public void add(Block block) {
    Group[] groupOf = new Group[block.size()];
    for (int die = 0; die < groupOf.length; die++) {
      groupOf[die] = groups.computeIfAbsent(block.key(die), unused -> new Group());
      groupOf[die].dies++;
      groupOf[die].complete += block.number(die);
    }
    for (int test = 0; test < values.length; test++) {
      double[] results = block.values(test);
      Group marked = null;
      for (int die = 0; die < groupOf.length; die++) {
        if (Double.isFinite(results[die])) {
          values[test] += block.number(die);
          if (!groupOf[die].equals(marked)) {
            marked = groupOf[die];
            marked.has.set(test);
          }
        }
      }
    }
  }

  @Override
  public AbsentTests merge(AbsentTests other) {
    Counters.add(values, other.values);
    other.groups.forEach(
        (key, theirs) -> {
          Group ours = groups.computeIfAbsent(key, unused -> new Group());
          ours.dies += theirs.dies;
          ours.complete += theirs.complete;
          ours.has.or(theirs.has);
        });
    return this;
  }

  List<Gap> gaps(List<TestDefinition> tests) {
    long[] offered = new long[values.length];
    BitSet anywhere = new BitSet();
    for (Group group : groups.values()) {
      group.has.stream().forEach(test -> offered[test] += group.complete);
      anywhere.or(group.has);
    }
    // By test, the share of complete dies without a value, in the groups that have the test.
    double[] without = new double[values.length];
    for (int test : anywhere.stream().toArray()) {
      without[test] = offered[test] == 0 ? 1 : 1 - (double) values[test] / offered[test];
    }
    List<Gap> gaps = new ArrayList<>();
    groups.forEach(
        (key, group) -> {
          List<String> lacking = new ArrayList<>();
          for (int test = group.has.nextClearBit(0);
              test < values.length;
              test = group.has.nextClearBit(test + 1)) {
            if (Math.pow(without[test], (double) group.complete)
                < (tests.get(test).lineage().patchy() ? BY_CHANCE_IF_PATCHY : BY_CHANCE)) {
              lacking.add(tests.get(test).name());
            }
          }
          if (!lacking.isEmpty()) {
            gaps.add(new Gap(key, group.dies, lacking));
          }
        });
    gaps.sort(Comparator.comparing(Gap::group, KeyText.ORDER));
    return gaps;
  }
}
