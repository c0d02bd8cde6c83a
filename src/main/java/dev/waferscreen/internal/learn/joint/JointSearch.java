package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The joint method without Spark. A combined test tells so much that one search of all columns
 * would stop before it had learned what the single tests add. So four searches each read their own
 * columns, and their models are averaged.
 */
final class JointSearch {
  /** Each nearness may have a tenth of the Cics, and the other combined tests share an eighth. */
  private static final int NEARNESS_DIVISOR = 10;

  private static final int COMBINED_DIVISOR = 8;

  private static final List<String> OTHERS =
      List.of(
          CombinedTestFitter.DISTANCE,
          CombinedTestFitter.SHIFT,
          CombinedTestFitter.LIKENESS,
          CombinedTestFitter.REACH);

  private JointSearch() {}

  /** The fit of all training dies, and then that of each fold. The plan has binned the dies. */
  static List<LogisticFit> learn(
      JointPlan plan, BinnedBlock dies, int folds, JointMethod settings) {
    JointBoosting boosting = JointBoosting.of(dies, plan.columns());
    FoldFits start = boosting.start(folds);
    ModelAveraging average = ModelAveraging.on(boosting.dies(), start);
    BiFunction<List<String>, Integer, FoldFits> search =
        (names, terms) -> boosting.grow(start, fold -> names, terms);
    int ofNear = settings.useNearness() ? settings.maxCics() / NEARNESS_DIVISOR : 0;
    FoldFits near =
        average.of(
            search.apply(List.of(CombinedTestFitter.NEARNESS), ofNear),
            search.apply(List.of(CombinedTestFitter.PLAIN_NEARNESS), ofNear));
    FoldFits combined = search.apply(OTHERS, settings.maxCics() / COMBINED_DIVISOR);
    List<String> further = new ArrayList<>(plan.places().offered());
    // With too few Cics to divide, the search of the single tests reads the combined ones too.
    further.addAll(settings.maxCics() < COMBINED_DIVISOR ? OTHERS : List.of());
    FoldFits single =
        boosting.grow(
            start,
            fold -> Stream.concat(plan.tests(fold).stream(), further.stream()).toList(),
            settings.maxCics() - near.whole().terms().size() - combined.whole().terms().size());
    return average.of(average.of(single, combined), near).fits();
  }
}
