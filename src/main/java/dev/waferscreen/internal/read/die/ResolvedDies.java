package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.TreeAggregation;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.ImportedFile;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.types.DataTypes;

/**
 * The input with its retests resolved, so that it has a row for each die and test step.
 *
 * @param retests by wafer, how many rows another test of their die replaced
 * @param steps the steps that share a die with another step, in the order in which they were run;
 *     empty where each die had only one
 * @param laterSteps those of them that follow another step on some die
 * @param stepOfFile for each file, one of its steps
 */
public record ResolvedDies(
    RawDies rows,
    Map<String, Long> retests,
    List<String> steps,
    Set<String> laterSteps,
    List<String> stepOfFile) {
  /** Finds the rows that share a key. Only keys are shuffled, never results. */
  public static ResolvedDies of(RawDies parts, ReadOptions options, Warnings warnings) {
    return of(parts, options, warnings, false);
  }

  /** This starts again, once, if {@link SetupChanges} renames steps or wafers. */
  private static ResolvedDies of(
      RawDies parts, ReadOptions options, Warnings warnings, boolean renamed) {
    List<String> noSteps = Collections.nCopies(parts.origins().size(), "");
    ResolvedDies asRead = new ResolvedDies(parts, Map.of(), List.of(), Set.of(), noSteps);
    PartKeys keys = new PartKeys(parts, options.dies());
    if (options.dies().repeats() == ReadOptions.Repeats.DIES
        || !DieKey.of(parts.roles()).namesDies()
        || (parts.isColumnar() && !needsGridCheck(parts) && !keys.mayRepeat())) {
      return asRead;
    }
    JavaRDD<List<Part>> byKey = keys.grouped();
    RepeatCounts counts = TreeAggregation.aggregate(byKey, RepeatCounts::new);
    boolean dividedWafers =
        counts.runs.keySet().stream().anyMatch(run -> WaferKey.of(run.wafer()).namesDevice());
    if (!renamed
        && (counts.any() || dividedWafers)
        && Stream.of(RawDies.TEMPERATURE, RawDies.CONDITION, RawDies.DEVICE).anyMatch(parts::has)) {
      Optional<RawDies> changed =
          TreeAggregation.aggregate(byKey, SetupChanges::new).rename(keys, warnings);
      if (changed.isPresent()) {
        return of(changed.get(), options, warnings, true);
      }
    }
    RepeatRules rules = new RepeatDiagnosis(parts, options, counts).rules(warnings);
    GridCheck.requireAligned(keys, counts, rules, warnings);
    if (!counts.any()) {
      return asRead;
    }
    PassInput.Shared<RepeatRules> shared = BroadcastValue.of(parts.table(), rules);
    Map<Integer, String> tables = Retests.tableOfFile(parts);
    Retests retests = TreeAggregation.aggregate(byKey, () -> new Retests(shared.get(), tables));
    retests.report(options.dies(), warnings);
    StepNames steps = rules.steps();
    Map<Integer, String> stepOfSource = new HashMap<>();
    if (!steps.order().isEmpty()) {
      steps.names().forEach((step, name) -> stepOfSource.putIfAbsent(step.source(), name));
    }
    return new ResolvedDies(
        apply(shared, retests.removeFrom(parts), keys),
        retests.byWafer,
        steps.order(),
        steps.later(),
        parts.sources().stream().map(source -> stepOfSource.getOrDefault(source, "")).toList());
  }

  /** Whether every row has a key that certainly names its die. */
  public static boolean namesEveryDie(RawDies parts, ReadOptions options) {
    return DieKey.of(parts.roles()).namesDies()
        && !parts.anyRow(not(new PartKeys(parts, options.dies()).isCertain()));
  }

  public ResolvedDies withRows(RawDies other) {
    return new ResolvedDies(other, retests, steps, laterSteps, stepOfFile);
  }

  /** Steps whose grids are far apart share no key. Those of a lot table were checked on import. */
  private static boolean needsGridCheck(RawDies parts) {
    return parts.has(RawDies.STEP)
        && parts.origins().stream().anyMatch(origin -> ImportedFile.of(origin.file()).isEmpty());
  }

  /** Removes placeholder coordinates, and gives each row the name of its step. */
  private static RawDies apply(PassInput.Shared<RepeatRules> rules, RawDies given, PartKeys keys) {
    RawDies rows = given;
    if (!rules.get().unplaced().isEmpty()) {
      Function2<Part.SourceStep, String, Boolean> isUnplaced =
          (step, wafer) ->
              Stream.of(Part.KeyKind.values())
                  .map(kind -> new Part.Run(step.source(), step.step(), wafer, kind))
                  .anyMatch(rules.get().unplaced()::contains);
      rows =
          KeyCompletion.withoutPlace(
              rows, keys.lookUp(keys.wafer(), DataTypes.BooleanType, isUnplaced));
    }
    if (rules.get().steps().changesRows()) {
      Function2<Part.SourceStep, String, String> name =
          (step, unused) -> rules.get().steps().of(step);
      rows = rows.with(RawDies.STEP, keys.lookUp(lit(""), DataTypes.StringType, name));
    }
    return rows;
  }
}
