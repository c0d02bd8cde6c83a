package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinEdges;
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

/**
 * One fit's search for terms in one round. The first pass finds the best single conditions. Each
 * further pass tries to narrow every one of those by one more condition, as a tree grows a branch.
 */
final class TermSearch {
  private static final int TERMS_PER_ROUND = 5;

  /** The share of the columns that a pass looks at, and the most of them. */
  private static final double COLUMN_SHARE = 0.15;

  private static final int MOST_COLUMNS = 32;

  /** A search for this few terms sees every column in each pass, as it gets no second chance. */
  private static final double FEW_TERMS = 8;

  private static final double RIDGE = 0.5;

  /** A weight is capped, since Newton's method overshoots by far where defects are rare. */
  private static final double MAX_MOVE = 4;

  /** A further condition must multiply the gain by this. */
  private static final double MIN_GAIN_FACTOR = 1.05;

  /**
   * A gain is multiplied by a random number from 1 to 1 + JITTER, so that the terms spread over
   * cuts that do about as well.
   */
  private static final double JITTER = 4;

  /** The chi-square that a cut needs among the dies with a value, if having one is informative. */
  private static final double BEYOND_CHANCE = 30;

  /** Conditions, with the sums over the dies that meet them. */
  private record Candidate(
      List<BinCondition> conditions,
      double residual,
      double curvature,
      double gain,
      double jittered) {}

  private final LogisticFit fit;
  private final List<JointColumn> columns;
  private final int[] offered;
  private final int drawn;
  private final int maxTerms;
  private final SplittableRandom random;
  private final List<Candidate> best = new ArrayList<>();

  /** For each parent of the last query, the index in {@link #best} that it may replace. */
  private final List<Integer> owners = new ArrayList<>();

  private double residual;
  private double curvature;

  TermSearch(LogisticFit fit, List<JointColumn> columns, int[] offered, int round, int maxTerms) {
    this.fit = fit;
    this.columns = columns;
    this.offered = offered;
    this.maxTerms = maxTerms;
    drawn =
        Math.max(
            Math.min(MOST_COLUMNS, (int) Math.ceil(COLUMN_SHARE * offered.length)),
            (int) Math.ceil(Math.min(1, FEW_TERMS / maxTerms) * offered.length));
    random = new SplittableRandom(round);
  }

  /** What the pass must sum to find the condition at this depth, counted from 0. */
  Gradients.Query query(int depth) {
    List<List<BinCondition>> parents = new ArrayList<>(depth == 0 ? List.of(List.of()) : List.of());
    owners.clear();
    for (int i = 0; i < best.size(); i++) {
      List<BinCondition> conditions = best.get(i).conditions;
      parents.add(conditions);
      owners.add(i);
      BinCondition first = conditions.get(0);
      JointColumn column = columns.get(first.column());
      if (depth == 1
          && column.risingFrom() == 0
          && (first.from() == 1 || first.to() == column.edges().bins())) {
        // The other side of a cut may be the better start for a pair of conditions.
        int from = first.from() == 1 ? first.to() : 1;
        int to = first.from() == 1 ? column.edges().bins() : first.from();
        parents.add(List.of(new BinCondition(first.column(), from, to, true)));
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
      found.sort(Comparator.comparingDouble(Candidate::jittered).reversed());
      if (first) {
        best.addAll(found.subList(0, Math.min(TERMS_PER_ROUND, found.size())));
      } else if (!found.isEmpty()
          && found.get(0).gain > MIN_GAIN_FACTOR * best.get(owners.get(parent)).gain) {
        best.set(owners.get(parent), found.get(0));
      }
    }
  }

  /** The best condition on one column: from a cut up (shape 0), below it (1), or on a spike (2). */
  private Optional<Candidate> cut(List<BinCondition> parent, int index, long[] histogram) {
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
    double presentResidual = residuals[end] * Gradients.UNIT;
    double presentCurvature = curvatures[end] * Gradients.UNIT;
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
        if (gain * (1 + JITTER) > highest
            && (!column.informativeMissing()
                || gain(sum, inside * Gradients.UNIT, presentResidual, presentCurvature)
                    > beyondChance)) {
          double jittered = gain * (1 + JITTER * random.nextDouble());
          if (jittered > highest) {
            highest = jittered;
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
    int from = roundest(edges, histogram, bestFrom);
    int to = roundest(edges, histogram, bestTo);
    List<BinCondition> all = and(parent, new BinCondition(index, from, to, true));
    double gain = gain(sum, inside, residual, curvature);
    return all.stream().allMatch(each -> columns.get(each.column()).edges().resolves(each))
        ? Optional.of(new Candidate(all, sum, inside, gain, highest))
        : Optional.empty();
  }

  /** The roundest cut that splits the dies of a histogram as this one does. */
  private static int roundest(BinEdges edges, long[] histogram, int cut) {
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
  private static List<BinCondition> and(List<BinCondition> conditions, BinCondition further) {
    Map<Integer, BinCondition> all = new TreeMap<>(Map.of(further.column(), further));
    for (BinCondition condition : conditions) {
      all.merge(
          condition.column(),
          condition,
          (a, b) ->
              new BinCondition(
                  a.column(), Math.max(a.from(), b.from()), Math.min(a.to(), b.to()), true));
    }
    return List.copyOf(all.values());
  }

  /** The chi-square of some dies against all of a group; 0 unless they are more often defective. */
  private static double gain(double sum, double inside, double allResiduals, double allCurvatures) {
    double share = inside / allCurvatures;
    double excess = sum - share * allResiduals;
    return excess <= 0 ? 0 : excess * excess / (inside * (1 - share) + RIDGE);
  }

  /** Adds those of this round's terms that have room, each with a share of its best weight. */
  LogisticFit grown(double rate) {
    int room = Math.max(0, maxTerms - fit.distinctTerms());
    List<Term> terms = new ArrayList<>();
    double move = rate * residual / (curvature + RIDGE);
    for (Candidate candidate : best.subList(0, Math.min(room, best.size()))) {
      double share = candidate.curvature / curvature;
      double newton =
          (candidate.residual - share * residual) / (candidate.curvature * (1 - share) + RIDGE);
      double weight = rate * Math.min(newton, MAX_MOVE);
      if (weight > 0) {
        terms.add(new Term(candidate.conditions, weight));
        move -= weight * share;
      }
    }
    return fit.plus(terms, move);
  }
}
