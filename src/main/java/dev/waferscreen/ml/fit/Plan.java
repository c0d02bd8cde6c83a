package dev.waferscreen.ml.fit;

import dev.waferscreen.core.Drift;
import dev.waferscreen.core.Method;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.paper.PaperSettings;
import dev.waferscreen.core.weighted.WeightedSettings;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.DieKey;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What to fit: the settings of one method, or of both, of which the better is then kept. */
public record Plan(
    @Nullable PaperSettings paper,
    @Nullable WeightedSettings weighted,
    Drift drift,
    TuneSettings tuning) {
  /** The choices of {@code --method}. */
  public enum Methods {
    PAPER,
    WEIGHTED,
    AUTO
  }

  public static Plan of(
      Methods methods,
      PaperSettings paper,
      WeightedSettings weighted,
      Drift drift,
      TuneSettings tuning) {
    return new Plan(
        methods == Methods.WEIGHTED ? null : paper,
        methods == Methods.PAPER ? null : weighted,
        drift,
        tuning);
  }

  /** Refuses, before any pass, a table that lacks a column to batch by or to scale within. */
  public void check(StructType schema, DieKey key) {
    Batches.check(schema, key, tuning.batching());
    Norms.check(schema, key, drift);
  }

  /** Refuses, before any pass, what these tests cannot serve. */
  public void check(List<String> tests) {
    if (paper != null) {
      paper.check(tests);
    }
  }

  public List<Method> methods() {
    return Stream.of(Method.values())
        .filter(method -> (method == Method.PAPER ? paper : weighted) != null)
        .toList();
  }
}
