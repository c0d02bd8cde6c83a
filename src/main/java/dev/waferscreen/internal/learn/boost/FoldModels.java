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
 * Gives each training die its score by the model that left its fold out, and other dies their own.
 *
 * @param inputs what it reads of a block, whose numbers hold the {@link Folds}
 * @param envelopes of the first inputs, where a fold has a guard
 */
public record FoldModels(
    Scorer whole, List<Fold> folds, List<String> inputs, List<Envelope> envelopes)
    implements Serializable {
  /** A model fitted without one fold. The offset puts its scores on the scale of the whole. */
  public record Fold(Scorer scorer, List<Guarding> guards, long offset) implements Serializable {}

  /** The points for each test on which a die has a level. */
  public record Guarding(Guard guard, int level, int points) implements Serializable {
    GuardRule rule() {
      return new GuardRule(Envelope.multiple(level), guard == Guard.ANY);
    }
  }

  static FoldModels of(Scorer whole, List<Fold> folds, BinnedColumns tests) {
    boolean guarded = folds.stream().anyMatch(fold -> !fold.guards.isEmpty());
    Set<String> inputs = new LinkedHashSet<>(guarded ? tests.names() : List.of());
    inputs.addAll(whole.inputs());
    folds.forEach(fold -> inputs.addAll(fold.scorer.inputs()));
    return new FoldModels(
        whole,
        folds,
        List.copyOf(inputs),
        guarded ? tests.edges().stream().map(BinEdges::envelope).toList() : List.of());
  }

  public double[] scores(Block block) {
    Map<String, Integer> places = Names.indexes(inputs);
    double[] scores = new double[block.size()];
    for (int number = BinnedBlock.TUNE; number < folds.size(); number++) {
      int left = number;
      int[] dies = block.dies(die -> Folds.of(block.number(die)) == left);
      Block some = block.only(dies);
      Fold fold = left == BinnedBlock.TUNE ? new Fold(whole, List.of(), 0) : folds.get(left);
      double[] points = fold.scorer.scores(some, places);
      fold.guards.forEach(guarding -> add(guarding, some, points));
      for (int i = 0; i < dies.length; i++) {
        // The whole model has no score below 0, so a cutoff there would flag every die.
        scores[dies[i]] = Math.max(0, points[i] + fold.offset);
      }
    }
    return scores;
  }

  /**
   * A Cic's own limits would not do, since they were drawn around the very dies that are judged.
   */
  private void add(Guarding guarding, Block block, double[] points) {
    for (int test = 0; test < envelopes.size(); test++) {
      Envelope envelope = envelopes.get(test);
      double[] values = block.values(test);
      for (int die = 0; die < points.length; die++) {
        if (envelope.isOutside(values[die])
            && guarding.guard.level(envelope, values[die], block, die) >= guarding.level) {
          points[die] += guarding.points;
        }
      }
    }
  }
}
