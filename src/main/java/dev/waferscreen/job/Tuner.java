package dev.waferscreen.job;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.Holdout;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.core.cutoff.Objective;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.split.Splitter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the user wants dies set aside and cutoffs chosen. What is null or empty is left to the table,
 * or to the model that is retuned.
 */
public record Tuner(
    @Nullable Objective objective,
    @Nullable Batching batching,
    @Nullable Integer minBatchLabels,
    @Nullable Holdout holdout,
    String splitColumn,
    long seed) {
  public Tuner {
    if (holdout != null && !splitColumn.isEmpty()) {
      throw new InputException(
          "Cannot use both --split-column and --holdout: the column says which dies are held out.");
    }
  }

  /** The columns that must not be taken as tests. */
  List<String> columns() {
    return Stream.concat(
            Stream.of(splitColumn), batching == null ? Stream.empty() : batching.columns().stream())
        .filter(name -> !name.isEmpty())
        .toList();
  }

  TuneSettings settings(Preparation.Prepared prepared, TuneSettings otherwise) {
    Batching named =
        batching == null
            ? otherwise.batching()
            : new Batching(
                batching.columns().stream()
                    .map(name -> prepared.lot().find(name).orElse(name))
                    .toList(),
                batching.size());
    Batches.check(prepared.dies().table().schema(), prepared.dies().key(), named);
    return new TuneSettings(
        Objects.requireNonNullElse(objective, otherwise.objective()),
        named,
        Objects.requireNonNullElse(minBatchLabels, otherwise.minBatchLabels()));
  }

  /** By wafer where there are wafers. */
  static Batching usualBatching(Dies dies) {
    return dies.key().wafer() == null ? Batching.NONE : Batching.parse(Batching.WAFER);
  }

  Splitter splitter(Lot lot, Dies dies, Holdout otherwise) {
    return splitColumn.isEmpty()
        ? Splitter.drawn(dies, Objects.requireNonNullElse(holdout, otherwise), seed)
        : Splitter.given(
            dies, col(Names.quoted(lot.require("the split column", splitColumn))), seed);
  }
}
