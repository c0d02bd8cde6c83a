package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * How the kappas of the batches are spread, in the form of the paper's tables: the batches in each
 * band, from the best down. It is written to summary.json as it is.
 */
public record KappaBands(double highest, double lowest, Map<String, Long> bands) {
  public static final List<String> NAMES =
      List.of("1", "0.9 to 1", "0.8 to 0.9", "0.7 to 0.8", "below 0.7");

  /** Where each band but the last starts. */
  private static final double[] STARTS = {1, 0.9, 0.8, 0.7};

  /** Empty where no batch has a kappa. */
  public static Optional<KappaBands> of(
      Evaluation evaluation, Function<Evaluation.Batch, Confusion> figures) {
    DoubleStream all = evaluation.batches().stream().map(figures).mapToDouble(Confusion::kappa);
    double[] kappas = all.filter(Double::isFinite).sorted().toArray();
    Map<String, Long> bands = new LinkedHashMap<>();
    NAMES.forEach(name -> bands.put(name, 0L));
    for (double kappa : kappas) {
      int better = (int) DoubleStream.of(STARTS).filter(start -> start > kappa).count();
      bands.merge(NAMES.get(better), 1L, Long::sum);
    }
    return kappas.length == 0
        ? Optional.empty()
        : Optional.of(new KappaBands(kappas[kappas.length - 1], kappas[0], bands));
  }
}
