package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.stats.StandingApart;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What the batches of a lot show together. */
public final class BatchFigures {
  /** The lower ends of the paper's bands. */
  private static final List<Double> BANDS = List.of(1.0, 0.9, 0.8, 0.7, Double.NEGATIVE_INFINITY);

  static final List<String> BAND_NAMES =
      List.of("1", "0.9 to 1", "0.8 to 0.9", "0.7 to 0.8", "below 0.7");

  static final String LOW_YIELD = "low yield";
  static final String MANY_FLAGS = "many flags";

  private BatchFigures() {}

  /** The paper's summary of the batches that have a kappa. */
  record Kappas(double highest, double lowest, Map<String, Long> bands) {}

  static Optional<Kappas> kappas(
      Evaluation evaluation, Function<Evaluation.Batch, Confusion> figures) {
    double[] kappas =
        evaluation.batches().stream()
            .map(figures)
            .mapToDouble(Confusion::kappa)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    Map<String, Long> bands = new LinkedHashMap<>();
    for (int i = 0; i < BANDS.size(); i++) {
      double from = BANDS.get(i);
      double to = i == 0 ? Double.POSITIVE_INFINITY : BANDS.get(i - 1);
      bands.put(
          BAND_NAMES.get(i),
          DoubleStream.of(kappas).filter(kappa -> kappa >= from && kappa < to).count());
    }
    return kappas.length == 0
        ? Optional.empty()
        : Optional.of(new Kappas(kappas[kappas.length - 1], kappas[0], bands));
  }

  /** The keys of the batches that stand apart from their lot, in order, each with the reason. */
  public static Map<String, String> standingOut(Batching batching, Evaluation evaluation) {
    int lot = batching.columns().indexOf(DieColumn.LOT.column());
    Map<String, String> reasons = new TreeMap<>(KeyText.ORDER);
    List<StandingApart.Share> defects = new ArrayList<>();
    List<StandingApart.Share> flags = new ArrayList<>();
    for (Evaluation.Batch batch : evaluation.batches()) {
      String of = lot < 0 ? "" : KeyText.values(batch.key()).get(lot);
      if (!Double.isNaN(batch.goodShare())) {
        defects.add(
            new StandingApart.Share(
                batch.key(), of, batch.good() + batch.defective(), batch.defective(), 1));
      }
      if (batch.dies() > batch.notMeasured()) {
        flags.add(
            new StandingApart.Share(
                batch.key(), of, batch.dies() - batch.notMeasured(), batch.flagged(), 1));
      }
    }
    StandingApart.among(defects, List.of()).forEach(one -> reasons.put(one.batch(), LOW_YIELD));
    StandingApart.among(flags, List.of())
        .forEach(one -> reasons.merge(one.batch(), MANY_FLAGS, (a, b) -> a + ", " + b));
    return reasons;
  }

  /** At most {@code count} batches in their order, of those that matter most. */
  static List<Evaluation.Batch> mattering(Findings findings, int count) {
    List<Evaluation.Batch> all = findings.evaluation().batches();
    Stream<Gallery.Candidate> candidates =
        all.stream()
            .map(
                batch ->
                    new Gallery.Candidate(
                        batch.key(),
                        batch.dies(),
                        batch.tuned().plus(batch.holdout()).errors(),
                        batch.flagged()));
    Set<String> kept =
        Gallery.ranked(candidates, findings.standingOut().keySet()).stream()
            .limit(count)
            .map(Gallery.Candidate::key)
            .collect(Collectors.toSet());
    return all.stream().filter(batch -> kept.contains(batch.key())).toList();
  }
}
