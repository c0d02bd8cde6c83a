package dev.waferscreen.internal.command;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the user wants dies held out and cutoffs chosen. What is null or empty was not given, and
 * takes its default or the setting of the model that is retuned.
 */
public record TuneRequest(
    @Nullable Objective objective,
    @Nullable Batching batching,
    @Nullable Integer minBatchLabels,
    @Nullable Pooling pooling,
    @Nullable Holdout holdout,
    String splitColumn,
    long seed) {
  public TuneRequest {
    if (holdout != null && !splitColumn.isEmpty()) {
      throw Refusal.of(
          "Cannot use both --split-column and --holdout: the column says which dies are held out.");
    }
  }

  /** The columns that must not be taken as tests. */
  List<String> columns() {
    List<String> batches = Objects.requireNonNullElse(batching, Batching.NONE).columns();
    return Stream.concat(Stream.of(splitColumn), batches.stream())
        .filter(name -> !name.isEmpty())
        .toList();
  }

  TuneSettings settings(PreparedInput prepared, TuneSettings otherwise) {
    Batching named =
        batching == null ? otherwise.batching() : spelledAsIn(prepared.kept(), batching);
    BatchKeys.check(prepared.dies().keys(), named);
    return new TuneSettings(
        Objects.requireNonNullElse(objective, otherwise.objective()),
        named,
        Objects.requireNonNullElse(minBatchLabels, otherwise.minBatchLabels()),
        Objects.requireNonNullElse(pooling, otherwise.pooling()));
  }

  private static Batching spelledAsIn(RawDies lot, Batching given) {
    Stream<String> columns = given.columns().stream().map(name -> lot.find(name).orElse(name));
    return new Batching(columns.toList(), given.size());
  }

  static Batching usualBatching(DieTable dies) {
    return dies.key().has(DieColumn.WAFER) ? Batching.of(DieKey.Scope.WAFER) : Batching.NONE;
  }

  Splitter splitter(RawDies lot, DieTable dies, Holdout otherwise) {
    return splitColumn.isEmpty()
        ? Splitter.drawn(dies, Objects.requireNonNullElse(holdout, otherwise), seed)
        : Splitter.given(
            dies, col(Names.quoted(lot.require("the split column", splitColumn))), seed);
  }
}
