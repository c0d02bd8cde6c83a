package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.check.AbsentTests;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.WaferKey;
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
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/** The dies that a model cannot score, because their wafer or file lacks one of its tests. */
public record UnscoredDies(List<AbsentTests.Gap> gaps, Column group) {
  /** The dies of one wafer and step in one file, which the pass groups by one {@link KeyText}. */
  private record Group(WaferKey wafer, String file, String step) {

    static Group of(AbsentTests.Gap gap) {
      List<String> values = KeyText.values(gap.group());
      return new Group(WaferKey.of(gap.group()), values.get(2), values.get(3));
    }

    String shown() {
      return KeyText.shown(KeyText.of(List.of(wafer.lot(), wafer.wafer(), file)));
    }
  }

  /** Dies that lack only a guard's test are still scored, with a warning. */
  public static UnscoredDies find(
      RawDies input, DieTable split, FittedModel model, Warnings warnings) {
    DriverDies onDriver = split.onDriver();
    if (onDriver != null && onDriver.isComplete(model.scorer().tests())) {
      return new UnscoredDies(List.of(), lit(""));
    }
    List<String> files =
        input.sources().stream().map(source -> input.origins().get(source).file().name()).toList();
    Column file = OriginIndex.texts(input, files);
    Column group =
        concat_ws(KeyText.SEPARATOR, split.keys().wafer(), file, input.text(RawDies.STEP));
    Verdicts verdicts = Verdicts.of(input);
    Column measured = col(DieTable.SUBSET).notEqual(Subset.NOT_MEASURED.code());
    Column complete =
        measured.and(coalesce(verdicts.passed(), functions.not(verdicts.isAborted())));
    // The pass resets the working columns, so what it needs of them is kept apart.
    String completeColumn = DieTable.PREFIX + "complete";
    List<AbsentTests.Gap> all =
        AbsentTests.find(
            split.with(completeColumn, complete),
            model.scorer().tests(),
            group,
            col(completeColumn));
    Set<String> dispensable = model.optionalTests();
    Predicate<AbsentTests.Gap> guarded = gap -> dispensable.containsAll(gap.tests());
    if (all.stream().anyMatch(guarded)) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "Some dies are scored without a guard: %s. No known defect has shown there.",
          describe(all.stream().filter(guarded).toList()));
    }
    return new UnscoredDies(all.stream().filter(guarded.negate()).toList(), group);
  }

  /** Names the first group, and counts the others. */
  private static String describe(List<AbsentTests.Gap> gaps) {
    AbsentTests.Gap first = gaps.get(0);
    Group where = Group.of(first);
    List<String> others = gaps.stream().skip(1).map(gap -> Group.of(gap).shown()).toList();
    String wafer = KeyText.shown(where.wafer.text());
    return Numbers.format(
        "%s of %s%s lack the Cic's test %s%s%s",
        Numbers.of(first.dies(), "die"),
        where.wafer.wafer().isEmpty() ? "" : "the wafer " + wafer + " in ",
        where.file,
        Names.list(first.tests()),
        where.step.isEmpty() ? "" : " after " + where.step,
        others.isEmpty() ? "" : ", and tests are lacking in " + Names.list(others) + " too");
  }

  public void refuse(String action) {
    if (!gaps.isEmpty()) {
      throw Refusal.of(
          "Cannot %s: %s. If the test has another name there, give --same-test OLD=NEW. Otherwise"
              + " leave those dies out, or fit a model without the test.",
          action, describe(gaps));
    }
  }

  /** The same model on a split in which these dies count as not measured. */
  public TunedModel leaveOut(TunedModel fitted) {
    if (gaps.isEmpty()) {
      return fitted;
    }
    Column lacking = group.isin(gaps.stream().map(AbsentTests.Gap::group).toArray());
    Split split = fitted.split();
    Column subset = when(lacking, Subset.NOT_MEASURED.code()).otherwise(col(DieTable.SUBSET));
    DieTable dies = split.dies().with(DieTable.SUBSET, subset);
    return new TunedModel(
        fitted.model(),
        split.withDies(dies),
        ScoreAggregation.of(dies, fitted.model().scorer()),
        fitted.tuning());
  }

  public void warn(Warnings warnings) {
    if (!gaps.isEmpty()) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "Some dies get no score, and count as not measured: %s. If the test has another name"
              + " there, give --same-test OLD=NEW. For a model that scores them all, --exclude it.",
          describe(gaps));
    }
  }
}
