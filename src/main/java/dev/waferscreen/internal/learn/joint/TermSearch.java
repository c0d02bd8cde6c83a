package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinRule;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;

/** One fit's search in one round: its best first conditions, and then one more for each, twice. */
final class TermSearch {
  private static final int STEPS = 5;

  /** The share of the columns that a pass looks at, and the most of them. */
  private static final double COLUMNS = 0.15;

  private static final int MOST_COLUMNS = 32;

  /** A search of so few steps sees every column in each pass, as it gets no second chance. */
  private static final double FEW_STEPS = 8;

  private static final double RIDGE = 0.5;

  /** Newton overshoots by far where defects are rare. */
  private static final double MAX_MOVE = 4;

  /** A further condition must multiply the gain by this. */
  private static final double BETTER = 1.05;

  /**
   * A gain is raised at random by up to so many times itself, so that the steps spread over cuts
   * that do about as well.
   */
  private static final double BLUR = 4;

  /**
   * The chi-square that a cut of a {@link JointColumn#telling} column needs among the dies that
   * have it.
   */
  private static final double BEYOND_CHANCE = 30;

  /** Conditions, with the sums over the dies that meet them. */
  private record Candidate(
      List<BinRule> conditions, double residual, double curvature, double gain, double blurred) {}

  private final LogisticFit fit;
  private final List<JointColumn> columns;
  private final int[] offered;
  private final int drawn;
  private final SplittableRandom random;
  private final List<Candidate> best = new ArrayList<>();

  /** For each parent of the open query, which of the best it may replace. */
  private final List<Integer> owners = new ArrayList<>();

  private double residual;
  private double curvature;

  /** For a search that may take so many steps in all its rounds. */
  TermSearch(LogisticFit fit, List<JointColumn> columns, int[] offered, int round, int steps) {
    this.fit = fit;
    this.columns = columns;
    this.offered = offered;
    drawn =
        Math.max(
            Math.min(MOST_COLUMNS, (int) Math.ceil(COLUMNS * offered.length)),
            (int) Math.ceil(Math.min(1, FEW_STEPS / steps) * offered.length));
    random = new SplittableRandom(round);
  }

  /** What the pass for the condition at this depth, from 0, must sum. */
  Gradients.Query query(int depth) {
    List<List<BinRule>> parents = new ArrayList<>(depth == 0 ? List.of(List.of()) : List.of());
    owners.clear();
    for (int i = 0; i < best.size(); i++) {
      List<BinRule> conditions = best.get(i).conditions;
      parents.add(conditions);
      owners.add(i);
      BinRule first = conditions.get(0);
      JointColumn column = columns.get(first.test());
      if (depth == 1
          && column.risingFrom() == 0
          && (first.from() == 1 || first.to() == column.edges().bins())) {
        parents.add(
            List.of(
                first.from() == 1
                    ? new BinRule(first.test(), first.to(), column.edges().bins(), true)
                    : new BinRule(first.test(), 1, first.from(), true)));
        owners.add(i);
      }
    }
    int[] shuffled = offered.clone();
    for (int i = 0; i < drawn; i++) {
      ArrayUtils.swap(shuffled, i, i + random.nextInt(shuffled.length - i));
    }
    return new Gradients.Query(fit, Arrays.copyOf(shuffled, drawn), parents);
  }

  /** Takes the sums of a query, by parent and column. */
  void use(Gradients.Query query, long[][][] sums) {
    boolean first = owners.isEmpty();
    for (int parent = 0; parent < sums.length; parent++) {
      for (int bin = 0; first && 2 * bin < sums[0][0].length; bin++) {
        residual += sums[0][0][2 * bin] * Gradients.UNIT;
        curvature += sums[0][0][2 * bin + 1] * Gradients.UNIT;
      }
      List<Candidate> found = new ArrayList<>();
      for (int column = 0; column < query.columns().length; column++) {
        cut(query.parents().get(parent), query.columns()[column], sums[parent][column])
            .ifPresent(found::add);
      }
      found.sort(Comparator.comparingDouble(Candidate::blurred).reversed());
      if (first) {
        best.addAll(found.subList(0, Math.min(STEPS, found.size())));
      } else if (!found.isEmpty()
          && found.get(0).gain > BETTER * best.get(owners.get(parent)).gain) {
        best.set(owners.get(parent), found.get(0));
      }
    }
  }

  /**
   * The best condition on one column: below a cut, from a cut up, or on a value that defects pile
   * up on.
   */
  private Optional<Candidate> cut(List<BinRule> parent, int index, long[] histogram) {
    JointColumn column = columns.get(index);
    int end = column.edges().bins();
    long[] residuals = new long[end + 1];
    long[] curvatures = new long[end + 1];
    for (int bin = 1; bin < end; bin++) {
      residuals[bin + 1] = residuals[bin] + histogram[2 * bin];
      curvatures[bin + 1] = curvatures[bin] + histogram[2 * bin + 1];
    }
    // Where the fit expects too few defects among the dies with a value, it understates their
    // noise too, so the bar rises by that factor.
    double beyondChance =
        BEYOND_CHANCE * (1 + (double) Math.max(0, residuals[end]) / Math.max(1, curvatures[end]));
    int shapes = column.risingFrom() > 0 ? 1 : 3;
    int bestFrom = 0;
    int bestTo = 0;
    double highest = 0;
    for (int cut = Math.max(2, column.risingFrom()); cut < end; cut++) {
      for (int shape = 0; shape < shapes && (shape < 2 || column.edges().isSpike(cut)); shape++) {
        int from = shape == 1 ? 1 : cut;
        int to = shape == 0 ? end : shape == 1 ? cut : cut + 1;
        long inside = curvatures[to] - curvatures[from];
        double sum = (residuals[to] - residuals[from]) * Gradients.UNIT;
        double gain =
            inside == 0 || inside == curvatures[end]
                ? 0
                : gain(sum, inside * Gradients.UNIT, residual, curvature);
        if (gain * (1 + BLUR) > highest
            && (!column.telling()
                || gain(
                        sum,
                        inside * Gradients.UNIT,
                        residuals[end] * Gradients.UNIT,
                        curvatures[end] * Gradients.UNIT)
                    > beyondChance)) {
          double blurred = gain * (1 + BLUR * random.nextDouble());
          if (blurred > highest) {
            highest = blurred;
            bestFrom = from;
            bestTo = to;
          }
        }
      }
    }
    double sum = (residuals[bestTo] - residuals[bestFrom]) * Gradients.UNIT;
    double inside = (curvatures[bestTo] - curvatures[bestFrom]) * Gradients.UNIT;
    if (highest == 0) {
      return Optional.empty();
    }
    BinEdges edges = column.edges();
    List<BinRule> conditions =
        and(
            parent,
            new BinRule(
                index, round(edges, histogram, bestFrom), round(edges, histogram, bestTo), true));
    return !conditions.stream().allMatch(one -> columns.get(one.test()).edges().resolves(one))
        ? Optional.empty()
        : Optional.of(
            new Candidate(
                conditions, sum, inside, gain(sum, inside, residual, curvature), highest));
  }

  /** The roundest cut that splits the dies of a histogram as this one does. */
  private static int round(BinEdges edges, long[] histogram, int cut) {
    int below = cut - 1;
    int above = cut;
    while (below > 0 && histogram[2 * below + 1] == 0) {
      below--;
    }
    while (above < edges.bins() && histogram[2 * above + 1] == 0) {
      above++;
    }
    return below == 0 || above == edges.bins() ? cut : edges.cutBetween(below, above);
  }

  /** Some conditions and one more, in the order of their columns. Two on one column become one. */
  private static List<BinRule> and(List<BinRule> conditions, BinRule further) {
    Map<Integer, BinRule> all = new TreeMap<>(Map.of(further.test(), further));
    for (BinRule one : conditions) {
      all.merge(
          one.test(),
          one,
          (a, b) ->
              new BinRule(a.test(), Math.max(a.from(), b.from()), Math.min(a.to(), b.to()), true));
    }
    return List.copyOf(all.values());
  }

  /** The chi-square of some dies against all of a group; 0 unless they are more often defective. */
  private static double gain(double sum, double inside, double allResiduals, double allCurvatures) {
    double share = inside / allCurvatures;
    double excess = sum - share * allResiduals;
    return excess <= 0 ? 0 : excess * excess / (inside * (1 - share) + RIDGE);
  }

  /** The fit with at most so many steps of the round, each a share of its Newton step. */
  LogisticFit grown(int room, double rate) {
    List<Term> steps = new ArrayList<>();
    double move = rate * residual / (curvature + RIDGE);
    for (Candidate one : best.subList(0, Math.min(room, best.size()))) {
      double share = one.curvature / curvature;
      double newton = (one.residual - share * residual) / (one.curvature * (1 - share) + RIDGE);
      double weight = rate * Math.min(newton, MAX_MOVE);
      if (weight > 0) {
        steps.add(new Term(one.conditions, weight));
        move -= weight * share;
      }
    }
    return fit.plus(steps, move);
  }
}
