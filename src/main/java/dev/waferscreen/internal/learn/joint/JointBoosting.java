package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.RowDraw;
import dev.waferscreen.internal.learn.boost.Term;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Many small steps, each found on a draw of the dies and of the columns.
 *
 * @param rate the share of its Newton step that a step takes
 */
record JointBoosting(
    Source<BinnedBlock> dies, List<JointColumn> columns, RowDraw draw, double rate) {
  private static final int CONDITIONS = 3;

  /** The fits are judged after every so many rounds. */
  private static final int LOOK = 8;

  /** A search ends after so many rounds, or after as many as it may have steps. */
  private static final int ROUNDS = 300;

  /** Looks without progress before the search ends. */
  private static final int PATIENCE = 8;

  private static final double SHARE = 0.6;

  /** No round looks at more dies of a class, however large the lot. */
  private static final double MOST = 20_000;

  /** On the dies of one block. */
  static JointBoosting of(BinnedBlock dies, List<JointColumn> columns) {
    long defective =
        IntStream.range(0, dies.training)
            .filter(die -> dies.labels[die] == Label.DEFECTIVE)
            .count();
    long good = dies.training - defective;
    return new JointBoosting(
        Source.of(List.of(dies)), columns, draw(good, defective), rate(Math.min(good, defective)));
  }

  /**
   * Few dies of the rarer class need small steps, which average out their noise. Many have more to
   * tell than small steps could learn before the Cics run out.
   */
  private static double rate(long rarer) {
    return Math.min(0.3, 0.1 * StrictMath.pow(Math.max(1, (double) rarer / 50), 0.3));
  }

  private static RowDraw draw(long good, long defective) {
    return new RowDraw(
        Math.min(SHARE, MOST / (double) good),
        Math.min(SHARE, MOST / (double) defective),
        false,
        0);
  }

  /** The empty fit of all training dies, and then that of each of so many folds. */
  FoldFits start(int folds) {
    return FoldFits.of(dies, Folds.start(dies, folds, draw));
  }

  /**
   * The best stage on the way to so many different steps.
   *
   * @param offered the columns that the fit without a fold may read
   */
  FoldFits grow(FoldFits start, IntFunction<int[]> offered, int steps) {
    List<int[]> open = start.fits().stream().map(fit -> offered.apply(fit.leftOut())).toList();
    FoldFits best = start.grown(dies, (fits, look) -> look(fits, open, look, steps), PATIENCE);
    return new FoldFits(best.fits().stream().map(LogisticFit::tidied).toList(), best.loss());
  }

  private Optional<List<LogisticFit>> look(
      List<LogisticFit> start, List<int[]> offered, int look, int steps) {
    List<LogisticFit> fits = start;
    for (int round = look * LOOK + 1;
        round <= Math.min((look + 1) * LOOK, Math.max(ROUNDS, steps));
        round++) {
      if (room(fits.get(0), steps) > 0) {
        fits = round(fits, offered, draw.in(round), steps);
      }
    }
    return fits.equals(start) ? Optional.empty() : Optional.of(fits);
  }

  private static int room(LogisticFit fit, int steps) {
    return Math.max(0, steps - (int) fit.steps().stream().map(Term::conditions).distinct().count());
  }

  private List<LogisticFit> round(
      List<LogisticFit> fits, List<int[]> offered, RowDraw drawn, int steps) {
    List<TermSearch> searches =
        IntStream.range(0, fits.size())
            .mapToObj(
                i -> new TermSearch(fits.get(i), columns, offered.get(i), drawn.round(), steps))
            .toList();
    // Combined tests, which only rise, gain nothing from being joined.
    int conditions =
        IntStream.of(offered.get(0)).allMatch(column -> columns.get(column).risingFrom() > 0)
            ? 1
            : CONDITIONS;
    for (int depth = 0; depth < conditions; depth++) {
      int level = depth;
      List<Gradients.Query> queries = searches.stream().map(search -> search.query(level)).toList();
      long[][][][] sums = Gradients.of(dies, JointColumn.all(columns), queries, drawn);
      for (int i = 0; i < searches.size(); i++) {
        searches.get(i).use(queries.get(i), sums[i]);
      }
    }
    return IntStream.range(0, fits.size())
        .mapToObj(i -> searches.get(i).grown(room(fits.get(i), steps), rate))
        .toList();
  }
}
