package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A model with the cutoffs that hold for one lot. It says what becomes of each die, and why. */
public record DiePredictor(Scorer scorer, Map<String, Double> ownCutoffs, double overall)
    implements Serializable {
  /** At most this many of a flagged die's active Cics are kept. */
  private static final int REASONS = 3;

  /** The block's tests must be the model's inputs, in their order. */
  double[] scores(Block block) {
    return scorer.scores(block, Names.indexes(scorer.inputs()));
  }

  double cutoff(Block block, int die) {
    return ownCutoffs.getOrDefault(block.key(die), overall);
  }

  DieOutcome[] outcomes(Block block, double[] scores) {
    DieOutcome[] outcomes = new DieOutcome[scores.length];
    for (int die = 0; die < scores.length; die++) {
      outcomes[die] =
          block.subset(die) == Subset.NOT_MEASURED
              ? DieOutcome.NOT_MEASURED
              : DieOutcome.of(block.label(die), scores[die] >= cutoff(block, die));
    }
    return outcomes;
  }

  DieGrid.Reasons reasons(double[] values) {
    BitSet active = scorer.activity(values);
    List<Cic> cics = scorer.cics();
    return new DieGrid.Reasons(
        active.cardinality(),
        active.stream()
            .boxed()
            .sorted(Comparator.comparingInt(cic -> -cics.get(cic).points()))
            .limit(REASONS)
            .map(cic -> hit(cic, values))
            .toList());
  }

  private DieGrid.Hit hit(int cic, double[] values) {
    List<String> tests = scorer.cics().get(cic).conditions().stream().map(Condition::test).toList();
    return new DieGrid.Hit(
        cic,
        tests.stream().map(test -> scorer.value(test, values)).toList(),
        tests.stream()
            .flatMap(test -> scorer.mainContributors(test, values).stream())
            .distinct()
            .toList());
  }
}
