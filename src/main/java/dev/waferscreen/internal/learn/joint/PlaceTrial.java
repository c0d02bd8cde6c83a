package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.stats.DieSample;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Says which places earn a part in a model. On a sample of whole wafers, steps on the places are
 * added to the score of the model without them, and judged on wafers that they were not fitted to.
 */
final class PlaceTrial {
  /**
   * Places must lower the loss by this share and this much, since they tie a model to the wafer.
   */
  private static final double SHARE = 0.02;

  private static final double LOSS = 3;

  /** Enough that the left-out dies end each search. */
  private static final int STEPS = 600;

  private static final String SCORE = "";

  private PlaceTrial() {}

  /**
   * Takes dies whose values are their score and then the candidates', and whose numbers hold their
   * {@link Folds}. Those are by wafer, if any fixed places are among the candidates.
   */
  static Places earned(List<DieSample.Die> sample, Places candidates) {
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
    List<double[]> values =
        IntStream.range(0, names.size())
            .mapToObj(block::values)
            .collect(Collectors.toCollection(ArrayList::new));
    candidates
        .radius(columns.stream().skip(1).map(JointColumn::edges).toList())
        .ifPresent(
            radius -> {
              values.add(radius.values(block, Names.indexes(names)));
              columns.add(Places.radiusColumn());
            });
    BinnedBlock binned =
        new BinnedBlock(
            block,
            dies ->
                IntStream.range(0, columns.size())
                    .mapToObj(i -> columns.get(i).edges().binsOf(values.get(i), dies))
                    .toArray(byte[][]::new));
    return earned(JointBoosting.of(binned, columns), candidates);
  }

  /** Each kind of place goes on from the best stage so far, and must clearly improve on it. */
  private static Places earned(JointBoosting boosting, Places candidates) {
    Places earned = Places.NONE;
    FoldFits best = grow(boosting, boosting.start(Folds.COUNT), earned);
    for (Places.Fixed fixed : EnumSet.range(Places.Fixed.NONE, candidates.fixed())) {
      Places more =
          new Places(fixed == Places.Fixed.NONE ? candidates.around() : earned.around(), fixed);
      FoldFits stage = more.equals(earned) ? best : grow(boosting, best, more);
      if (stage.loss() < best.loss() * (1 - SHARE) - LOSS) {
        best = stage;
        earned = more;
      }
    }
    return earned;
  }

  private static FoldFits grow(JointBoosting boosting, FoldFits start, Places places) {
    List<JointColumn> columns = boosting.columns();
    int[] offered =
        IntStream.range(0, columns.size())
            .filter(i -> i == 0 || places.offered().contains(columns.get(i).name()))
            .toArray();
    return boosting.grow(start, fold -> offered, STEPS);
  }
}
