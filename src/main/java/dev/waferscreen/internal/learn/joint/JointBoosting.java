package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Subsample;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Stochastic gradient boosting: many light terms of up to three conditions, each found on a random
 * draw of the dies and of the columns. Weights are never refitted.
 *
 * @param rate the learning rate, which is the share of its best weight that a term gets
 */
record JointBoosting(
    PassData<BinnedBlock> dies, List<JointColumn> columns, Subsample draw, double rate) {
  private static final int MAX_CONDITIONS = 3;

  /** The number of rounds between two checks on the left-out dies. */
  private static final int CHECK_EVERY = 8;

  /** A search ends after this many rounds, or after {@code maxTerms} if that is more. */
  private static final int ROUNDS = 300;

  /** Checks without progress before the search ends. */
  private static final int PATIENCE = 8;

  private static final double SUBSAMPLE = 0.6;

  /** No round looks at more dies of a class, however many there are. */
  private static final double MAX_DIES = 20_000;

  static JointBoosting of(BinnedBlock dies, List<JointColumn> columns) {
    long defective =
        IntStream.range(0, dies.training)
            .filter(die -> dies.labels[die] == Label.DEFECTIVE)
            .count();
    long good = dies.training - defective;
    Subsample draw = new Subsample(share(good), share(defective), false, 0);
    return new JointBoosting(
        PassData.of(List.of(dies)), columns, draw, rate(Math.min(good, defective)));
  }

  /**
   * Few dies of the rarer class need a low rate, which averages out their noise. With many, a low
   * rate would use up the Cics before all is learned.
   */
  private static double rate(long rarer) {
    return Math.min(0.3, 0.1 * StrictMath.pow(Math.max(1, (double) rarer / 50), 0.3));
  }

  private static double share(long dies) {
    return Math.min(SUBSAMPLE, MAX_DIES / (double) dies);
  }

  /** The empty fit of all training dies, and then that of each fold. */
  FoldFits start(int folds) {
    return FoldFits.of(dies, Folds.emptyFits(dies, folds, draw));
  }

  /**
   * The best fits on the way to {@code maxTerms} different terms.
   *
   * @param offered by the fold that a fit leaves out, the columns that it may read
   */
  FoldFits grow(FoldFits start, IntFunction<List<String>> offered, int maxTerms) {
    List<int[]> open =
        start.fits().stream().map(fit -> indexes(offered.apply(fit.leftOut()))).toList();
    FoldFits best =
        start.boost(dies, (fits, check) -> check(fits, open, check, maxTerms), PATIENCE);
    return new FoldFits(best.fits().stream().map(LogisticFit::tidied).toList(), best.loss());
  }

  private int[] indexes(List<String> names) {
    return IntStream.range(0, columns.size())
        .filter(i -> names.contains(columns.get(i).name()))
        .toArray();
  }

  private Optional<List<LogisticFit>> check(
      List<LogisticFit> start, List<int[]> offered, int check, int maxTerms) {
    List<LogisticFit> fits = start;
    int last = Math.min((check + 1) * CHECK_EVERY, Math.max(ROUNDS, maxTerms));
    for (int round = check * CHECK_EVERY + 1;
        round <= last && fits.get(0).distinctTerms() < maxTerms;
        round++) {
      fits = round(fits, offered, draw.inRound(round), maxTerms);
    }
    return fits.equals(start) ? Optional.empty() : Optional.of(fits);
  }

  private List<LogisticFit> round(
      List<LogisticFit> fits, List<int[]> offered, Subsample drawn, int maxTerms) {
    List<TermSearch> searches = new ArrayList<>();
    for (int i = 0; i < fits.size(); i++) {
      searches.add(new TermSearch(fits.get(i), columns, offered.get(i), drawn.round(), maxTerms));
    }
    // A combined test is only ever cut from a value up, so joining two of them gains nothing.
    int conditions =
        IntStream.of(offered.get(0)).allMatch(column -> columns.get(column).risingFrom() > 0)
            ? 1
            : MAX_CONDITIONS;
    for (int depth = 0; depth < conditions; depth++) {
      int level = depth;
      List<Gradients.Query> queries = searches.stream().map(search -> search.query(level)).toList();
      long[][][][] sums = Gradients.of(dies, JointColumn.all(columns), queries, drawn);
      for (int i = 0; i < searches.size(); i++) {
        searches.get(i).use(queries.get(i), sums[i]);
      }
    }
    return searches.stream().map(search -> search.grown(rate)).toList();
  }
}
