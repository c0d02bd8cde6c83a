package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.joint.PlaceFeatures.Fixed;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.stats.DieSample;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Forward selection of place features. Terms on them are added to the score of the model without
 * them, and must clearly lower the loss on left-out dies.
 */
final class PlaceValidation {
  /**
   * Places tie a model to one wafer layout, so they must lower the loss by this share plus {@link
   * #MIN_LOSS}.
   */
  private static final double MIN_SHARE = 0.02;

  private static final double MIN_LOSS = 3;

  /** This is so high that early stopping ends each search. */
  private static final int MAX_TERMS = 600;

  private static final String SCORE = "";

  private PlaceValidation() {}

  /**
   * Takes dies whose values are their score and then the candidates', and whose numbers hold their
   * {@link Folds}. Those must be whole wafers if the candidates include fixed places.
   */
  static PlaceFeatures select(List<DieSample.Die> sample, PlaceFeatures candidates) {
    List<String> names = Stream.concat(Stream.of(SCORE), candidates.names().stream()).toList();
    List<JointColumn> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      BinEdges edges =
          new BinEdges(
              DieSample.sorted(sample, i, Label.GOOD),
              DieSample.sorted(sample, i, Label.DEFECTIVE));
      columns.add(new JointColumn(names.get(i), edges, i == 0 ? 2 : 0, false));
    }
    Block block = DieSample.training(sample);
    List<byte[]> bins = new ArrayList<>();
    int[] all = BinnedBlock.indexes(block.size());
    columns.forEach(column -> bins.add(column.edges().binsOf(block.values(bins.size()), all)));
    Optional<CombinedTest> radius =
        candidates.radius(columns.stream().skip(1).map(JointColumn::edges).toList());
    if (radius.isPresent()) {
      JointColumn column = PlaceFeatures.radiusColumn();
      columns.add(column);
      bins.add(column.edges().binsOf(radius.get().values(block, Names.indexes(names)), all));
    }
    // All these dies train, so the binned block keeps their order.
    BinnedBlock binned = new BinnedBlock(block, dies -> bins.toArray(byte[][]::new));
    return select(JointBoosting.of(binned, columns), candidates);
  }

  /** Each kind of feature goes on from the best fits so far, and must clearly improve on them. */
  private static PlaceFeatures select(JointBoosting boosting, PlaceFeatures candidates) {
    PlaceFeatures selected = PlaceFeatures.NONE;
    FoldFits best = grow(boosting, boosting.start(Folds.COUNT), selected);
    for (Fixed fixed : EnumSet.range(Fixed.NONE, candidates.fixed())) {
      PlaceFeatures base = fixed == Fixed.NONE ? candidates : selected;
      PlaceFeatures more = new PlaceFeatures(base.neighbourhood(), fixed);
      FoldFits grown = more.equals(selected) ? best : grow(boosting, best, more);
      if (grown.loss() < best.loss() * (1 - MIN_SHARE) - MIN_LOSS) {
        best = grown;
        selected = more;
      }
    }
    return selected;
  }

  private static FoldFits grow(JointBoosting boosting, FoldFits start, PlaceFeatures places) {
    List<String> offered = Stream.concat(Stream.of(SCORE), places.offered().stream()).toList();
    return boosting.grow(start, fold -> offered, MAX_TERMS);
  }
}
