package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.Passes;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.Delivery;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * A lot after the one rule for the same die: a row for each die and test step.
 *
 * @param retests by wafer, the rows that another test of their die replaced
 * @param steps the steps that meet another on some die, as they were run; mostly none
 * @param laterSteps those of them that follow another on some die
 * @param stepOfFile for each of the lot's files, one of its steps
 */
public record SameDies(
    RawDies lot,
    Map<String, Long> retests,
    List<String> steps,
    Set<String> laterSteps,
    List<String> stepOfFile) {
  /** Finds the rows that share a key. Only keys are shuffled, never results. */
  public static SameDies of(RawDies lot, ReadOptions options, Warnings warnings) {
    return of(lot, options, warnings, false);
  }

  /** With {@code namedApart}, the lot is what {@link SetupChanges} made of one. */
  private static SameDies of(
      RawDies lot, ReadOptions options, Warnings warnings, boolean namedApart) {
    SameDies asRead =
        new SameDies(
            lot, Map.of(), List.of(), Set.of(), Collections.nCopies(lot.origins().size(), ""));
    PartKeys keys = new PartKeys(lot, options.dies());
    boolean parquet = lot.origins().stream().allMatch(one -> one.file().format().isColumnar());
    if (options.dies().repeats() == ReadOptions.Repeats.DIES
        || !DieKey.of(lot.roles()).namesDies()
        || (parquet && !mayHideSteps(lot) && !keys.mayRepeat())) {
      return asRead;
    }
    List<Integer> sources = lot.sources();
    JavaRDD<List<Part>> parts = keys.parts(sources);
    RepeatCounts counts = Passes.aggregate(parts, RepeatCounts::new);
    boolean mayShareWafers =
        counts.runs.keySet().stream().anyMatch(run -> run.wafer().contains(TestSteps.APART));
    if (!namedApart
        && (counts.any() || mayShareWafers)
        && Stream.of(RawDies.TEMPERATURE, RawDies.CONDITION, RawDies.DEVICE).anyMatch(lot::has)) {
      Optional<RawDies> apart = Passes.aggregate(parts, SetupChanges::new).apart(keys, warnings);
      if (apart.isPresent()) {
        return of(apart.get(), options, warnings, true);
      }
    }
    RepeatRules rules = new RepeatDiagnosis(lot, options, counts).rules(warnings);
    GridCheck.requireAligned(keys, counts, rules, warnings);
    if (!counts.any()) {
      return asRead;
    }
    PassInput.Shared<RepeatRules> shared = BroadcastValue.of(lot.table(), rules);
    Map<Integer, String> tables = tableOfFile(lot);
    Retests retests = Passes.aggregate(parts, () -> new Retests(shared.get(), tables));
    retests.requireOrder(options.dies());
    retests.warn(options.dies(), warnings);
    Map<Integer, String> stepOfSource = new HashMap<>();
    if (!rules.steps().order().isEmpty()) {
      rules
          .steps()
          .names()
          .forEach((layer, name) -> stepOfSource.putIfAbsent(layer.source(), name));
    }
    return new SameDies(
        apply(without(lot, retests), keys.wafer(), sources, shared),
        retests.byWafer,
        rules.steps().order(),
        rules.steps().later(),
        sources.stream().map(source -> stepOfSource.getOrDefault(source, "")).toList());
  }

  private static Map<Integer, String> tableOfFile(RawDies lot) {
    Map<Integer, String> tables = new HashMap<>();
    for (int i = 0; i < lot.origins().size(); i++) {
      InputFile file = lot.origins().get(i).file();
      if (file.format() == InputFile.Format.TABLE) {
        tables.put(i, file.isInCatalog() ? file.table() : Retests.DELTA_FOLDER);
      }
    }
    return tables;
  }

  /** Whether every row has a key that certainly names its die. */
  public static boolean namesEveryDie(RawDies lot, ReadOptions options) {
    return DieKey.of(lot.roles()).namesDies()
        && lot.described().where(not(new PartKeys(lot, options.dies()).isCertain())).isEmpty();
  }

  public SameDies on(RawDies other) {
    return new SameDies(other, retests, steps, laterSteps, stepOfFile);
  }

  /** Steps on grids far apart share no key. An import has checked those of a lot table. */
  private static boolean mayHideSteps(RawDies lot) {
    return lot.has(RawDies.STEP)
        && lot.origins().stream().anyMatch(one -> Delivery.of(one.file()).isEmpty());
  }

  private static RawDies without(RawDies given, Retests retests) {
    RawDies lot = given;
    if (!retests.outdated.isEmpty()) {
      lot =
          lot.with(
              RawDies.FAILED,
              when(Verdicts.failedOutright(lot).or(isAmong(lot, retests.outdated)), true));
    }
    if (retests.replaced.isEmpty()) {
      return lot;
    }
    Column replaced = isAmong(lot, retests.replaced);
    return lot.map(rows -> rows.where(functions.not(replaced)));
  }

  /** Whether a row is among some, which are listed by file. */
  private static Column isAmong(RawDies lot, HashMap<Integer, BitSet> some) {
    OriginIndex index = new OriginIndex(lot.origins());
    PassInput.Shared<Map<Integer, BitSet>> shared = BroadcastValue.of(lot.table(), some);
    UDF2<String, Long, Boolean> listed =
        (file, row) -> {
          BitSet rows = shared.get().get(index.of(file));
          return rows != null && rows.get(Math.toIntExact(row));
        };
    return udf(listed, DataTypes.BooleanType).apply(col(RawDies.FILE), col(RawDies.ROW));
  }

  /** Takes the coordinates from the rows where they are not real, and gives each row its step. */
  private static RawDies apply(
      RawDies given, Column wafer, List<Integer> sources, PassInput.Shared<RepeatRules> shared) {
    OriginIndex index = new OriginIndex(given.origins());
    RepeatRules rules = shared.get();
    Column step = coalesce(given.optional(RawDies.STEP), lit(""));
    RawDies lot = given;
    if (!rules.unplaced().isEmpty()) {
      UDF3<String, String, String, Boolean> unplaced =
          (file, code, on) -> {
            Part.SourceStep layer = new Part.SourceStep(sources.get(index.of(file)), TestSteps.code(code));
            return Stream.of(Part.KeyKind.values())
                .anyMatch(
                    naming -> shared.get().unplaced().contains(new Part.Run(layer, on, naming)));
          };
      lot =
          KeyCompletion.withoutPlace(
              lot, udf(unplaced, DataTypes.BooleanType).apply(col(RawDies.FILE), step, wafer));
    }
    if (rules.steps().names().entrySet().stream()
            .anyMatch(one -> !one.getKey().step().equals(one.getValue()))
        || !rules.steps().order().isEmpty()) {
      UDF2<String, String, String> name =
          (file, code) ->
              shared
                  .get()
                  .steps()
                  .of(new Part.SourceStep(sources.get(index.of(file)), TestSteps.code(code)));
      lot = lot.with(RawDies.STEP, udf(name, DataTypes.StringType).apply(col(RawDies.FILE), step));
    }
    return lot;
  }
}
