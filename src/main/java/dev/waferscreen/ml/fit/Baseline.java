package dev.waferscreen.ml.fit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.Drift;
import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.Pat;
import dev.waferscreen.core.cutoff.Evaluation;
import dev.waferscreen.core.cutoff.TunedOn;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Dies;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Column;

/** Dynamic part average testing, on the dies that a model is judged on. */
public final class Baseline {
  private Baseline() {}

  /**
   * What PAT does to the dies in some parts, and to no others. Medians are those of each die's
   * whole wafer, or of the whole table where it has none. Empty past {@link Limits#NORMS}.
   */
  public static Optional<Evaluation> of(Dies split, Set<Part> parts, TunedOn tunedOn) {
    Dies dies = split.reading(split.tests().unscaled());
    List<String> tests = dies.tests().names();
    int width = tests.size();
    Column wafer = dies.text(DieKey.waferAnd(List.of()));
    Map<String, Long> sizes = Norms.sizes(dies, wafer, Dies.isIn(parts), Limits.NORMS / width);
    if ((long) sizes.size() * width > Limits.NORMS) {
      return Optional.empty();
    }
    Dies scaled =
        dies.reading(Norms.of(dies, tests, wafer, sizes, Drift::robust))
            .with(
                Dies.PART,
                when(Dies.isIn(parts), col(Dies.PART)).otherwise(Part.NOT_MEASURED.code()));
    return Optional.of(
        new Tally(scaled, tests, lit(0L), block -> Pat.scores(block, width))
            .evaluate(Map.of(), Pat.CUTOFF, tunedOn));
  }
}
