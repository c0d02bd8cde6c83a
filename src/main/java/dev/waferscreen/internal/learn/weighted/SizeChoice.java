package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.ScoreTable;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.LeftOutMargins;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.RowDraw;
import java.util.List;

/**
 * How many steps the points keep. Each must earn its price, unless the dies that were left out
 * clearly favour the full model.
 */
final class SizeChoice {
  /** What a step must take off the loss, as a share of the loss without any step. */
  private static final double PRICE = 0.001;

  /**
   * No price is above this loss, which chance seldom takes off. Otherwise a lot with many defects
   * of one kind would give up the rare kinds.
   */
  private static final double MAX_PRICE = 5;

  /** Rounds of pruning without a better size before the search ends. */
  private static final int PATIENCE = 3;

  private record Size(Contest.Entrant entrant, double cost) {}

  private final Source<BinnedBlock> dies;
  private final BinnedTests tests;
  private final Pruning pruning;
  private final Objective objective;

  private SizeChoice(
      Source<BinnedBlock> dies, BinnedTests tests, Pruning pruning, Objective objective) {
    this.dies = dies;
    this.tests = tests;
    this.pruning = pruning;
    this.objective = objective;
  }

  /** Takes an objective that sweeps. */
  static Contest.Entrant of(
      Source<BinnedBlock> dies,
      BinnedTests tests,
      List<LogisticFit> full,
      RowDraw draw,
      Objective objective) {
    Pruning pruning = new Pruning(dies, tests.columns(), full, draw);
    return new SizeChoice(dies, tests, pruning, objective).best(full);
  }

  private Contest.Entrant best(List<LogisticFit> full) {
    Size largest = size(full);
    Size best = largest;
    List<LogisticFit> fits = full;
    int idle = 0;
    while (idle < PATIENCE && fits.get(0).steps().size() > 1) {
      fits = pruning.smaller(fits);
      if (fits.get(0).steps().isEmpty()) {
        break;
      }
      Size next = size(fits);
      idle++;
      if (next.cost < best.cost
          && Contest.lead(dies, next.entrant, largest.entrant, objective) <= Contest.CLEARLY) {
        best = next;
        idle = 0;
      }
    }
    return best.entrant;
  }

  /**
   * The loss on the left-out dies is noisy, and that on the training dies flatters a large model.
   * So each counts half.
   */
  private Size size(List<LogisticFit> fits) {
    LogisticFit whole = fits.get(0);
    ScoreTable margins = LeftOutMargins.of(dies, fits);
    double leftOut = Calibration.loss(margins) / blindLoss(margins.defective(), margins.good());
    double blind = blindLoss(tests.counts().dies(Label.DEFECTIVE), tests.counts().dies(Label.GOOD));
    double price = Math.min(PRICE, MAX_PRICE / blind);
    return new Size(
        Contest.Entrant.of(fits, margins, objective),
        (leftOut + pruning.loss(whole) / blind) / 2 + price * whole.steps().size());
  }

  /** That of a model that knows only the share of defective dies. */
  private static double blindLoss(long defective, long good) {
    double all = (double) defective + good;
    return defective * StrictMath.log(all / defective) + good * StrictMath.log(all / good);
  }
}
