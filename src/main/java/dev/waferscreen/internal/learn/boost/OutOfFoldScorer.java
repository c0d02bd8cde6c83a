package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.model.GuardRule;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Scores each training die by the model that left its fold out, and all other dies by the whole
 * model. A cutoff that is tuned on these scores holds for new dies.
 *
 * @param inputs the tests that it reads from a block, whose numbers hold the {@link Folds}
 * @param ranges one for each of the first inputs, if any fold has a guard
 */
public record OutOfFoldScorer(
    Scorer whole, List<Fold> folds, List<String> inputs, List<GoodRange> ranges)
    implements Serializable {
  /** A model fitted without one fold. The offset puts its scores on the scale of the whole. */
  public record Fold(Scorer scorer, List<GuardTerm> guards, long offset) implements Serializable {}

  /** A guard, which gives its points for each test on which a die has at least this level. */
  public record GuardTerm(Guard guard, int level, int points) implements Serializable {
    GuardRule rule() {
      return new GuardRule(GoodRange.multiple(level), guard == Guard.ANY);
    }
  }

  static OutOfFoldScorer of(Scorer whole, List<Fold> folds, BinnedColumns tests) {
    boolean guarded = folds.stream().anyMatch(model -> !model.guards.isEmpty());
    Set<String> inputs = new LinkedHashSet<>(guarded ? tests.names() : List.of());
    inputs.addAll(whole.inputs());
    folds.forEach(model -> inputs.addAll(model.scorer.inputs()));
    return new OutOfFoldScorer(
        whole,
        folds,
        List.copyOf(inputs),
        guarded ? tests.edges().stream().map(BinEdges::goodRange).toList() : List.of());
  }

  public double[] scores(Block block) {
    Map<String, Integer> indexes = Names.indexes(inputs);
    double[] scores = new double[block.size()];
    for (int fold = BinnedBlock.TUNE; fold < folds.size(); fold++) {
      int leftOut = fold;
      int[] dies = block.dies(die -> Folds.of(block.number(die)) == leftOut);
      Block ofFold = block.only(dies);
      Fold model = leftOut == BinnedBlock.TUNE ? new Fold(whole, List.of(), 0) : folds.get(leftOut);
      double[] points = model.scorer.scores(ofFold, indexes);
      model.guards.forEach(term -> add(term, ofFold, points));
      for (int i = 0; i < dies.length; i++) {
        // The whole model has no score below 0, so a cutoff there would flag every die.
        scores[dies[i]] = Math.max(0, points[i] + model.offset);
      }
    }
    return scores;
  }

  /** It cannot use the limits of a guard's Cics, which were set around the very dies to judge. */
  private void add(GuardTerm term, Block block, double[] points) {
    for (int test = 0; test < ranges.size(); test++) {
      GoodRange range = ranges.get(test);
      double[] values = block.values(test);
      for (int die = 0; die < points.length; die++) {
        if (range.isOutside(values[die])
            && term.guard.level(range, values[die], block, die) >= term.level) {
          points[die] += term.points;
        }
      }
    }
  }
}
