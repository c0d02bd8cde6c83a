package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.check.AbsentTests;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/** The dies that a model cannot score, because their wafer or file lacks one of its tests. */
public record UnscoredDies(List<AbsentTests.Gap> gaps, Column group) {
  /**
   * Looks at dies that have their role in the split. A test that is only guarded may be lacking,
   * with a warning.
   */
  public static UnscoredDies find(
      RawDies lot, DieTable split, FittedModel model, Warnings warnings) {
    DriverDies held = split.held();
    if (held != null && held.isComplete(model.scorer().tests())) {
      return new UnscoredDies(List.of(), lit(""));
    }
    List<String> files =
        lot.sources().stream().map(source -> lot.origins().get(source).file().name()).toList();
    Column group =
        concat_ws(
            KeyText.SEPARATOR,
            split.keys().wafer(),
            OriginIndex.texts(lot, files),
            coalesce(lot.optional(RawDies.STEP), lit("")));
    Column measured = col(DieTable.SUBSET).notEqual(Subset.NOT_MEASURED.code());
    Column complete =
        measured.and(coalesce(Verdicts.passed(lot), functions.not(Verdicts.isAborted(lot, ""))));
    // The pass resets the working columns, so what it needs of them is kept apart.
    String kept = DieTable.PREFIX + "complete";
    List<AbsentTests.Gap> all =
        AbsentTests.find(split.with(kept, complete), model.scorer().tests(), group, col(kept));
    Set<String> dispensable = model.dispensable();
    Predicate<AbsentTests.Gap> guarded = gap -> dispensable.containsAll(gap.tests());
    if (all.stream().anyMatch(guarded)) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "Some dies are scored without a guard: %s. No known defect has shown there.",
          new UnscoredDies(all.stream().filter(guarded).toList(), group).what());
    }
    return new UnscoredDies(all.stream().filter(guarded.negate()).toList(), group);
  }

  /** Names the first group, and counts the others. */
  private String what() {
    AbsentTests.Gap first = gaps.get(0);
    List<String> key = KeyText.values(first.group());
    String wafer =
        key.get(1).isEmpty()
            ? ""
            : "the wafer " + KeyText.shown(KeyText.of(key.subList(0, 2))) + " in ";
    String step = key.get(3).isEmpty() ? "" : " after " + key.get(3);
    Stream<String> others =
        gaps.stream()
            .skip(1)
            .map(gap -> KeyText.shown(KeyText.of(KeyText.values(gap.group()).subList(0, 3))));
    return Numbers.format(
        "%s of %s%s lack the Cic's test %s%s%s",
        Numbers.of(first.dies(), "die"),
        wafer,
        key.get(2),
        Names.list(first.tests()),
        step,
        gaps.size() == 1
            ? ""
            : ", and tests are lacking in " + Names.list(others.toList()) + " too");
  }

  public void refuse(String action) {
    if (!gaps.isEmpty()) {
      throw Refusal.of(
          "Cannot %s: %s. If the test has another name there, give --same-test OLD=NEW. Otherwise"
              + " leave those dies out, or fit a model without the test.",
          action, what());
    }
  }

  /** The same model on a split in which these dies count as not measured. */
  public TunedModel leaveOut(TunedModel fitted) {
    if (gaps.isEmpty()) {
      return fitted;
    }
    Column lacking = group.isin(gaps.stream().map(AbsentTests.Gap::group).toArray());
    Split split = fitted.split();
    DieTable dies =
        split
            .dies()
            .with(
                DieTable.SUBSET,
                when(lacking, Subset.NOT_MEASURED.code()).otherwise(col(DieTable.SUBSET)));
    return new TunedModel(
        fitted.model(),
        new Split(dies, split.counts(), split.draw()),
        ScoreAggregation.of(dies, fitted.model().scorer()),
        fitted.tuning());
  }

  public void warn(Warnings warnings) {
    if (!gaps.isEmpty()) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "Some dies get no score, and count as not measured: %s. If the test has another name"
              + " there, give --same-test OLD=NEW. For a model that scores them all, --exclude it.",
          what());
    }
  }
}
