package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.Metadata;

/**
 * Fills the two columns that {@link Verdicts} reads: from a table's other columns, from values
 * marked as failing, and from the user's options. {@link RawDies#FAILED} keeps the tester's
 * explicit fails through all of this.
 */
public final class VerdictResolver {
  private VerdictResolver() {}

  static RawDies resolve(RawDies given, ReadOptions options, Warnings warnings) {
    Map<DieColumn, String> roles =
        given.roles().stream().collect(Collectors.toMap(role -> role, DieColumn::column));
    VerdictColumns found = VerdictColumns.find(given.table(), roles, options);
    boolean tables =
        given.origins().stream()
            .anyMatch(origin -> origin.file().format() != InputFile.Format.STDF);
    RawDies rows = tables && !found.bins().isEmpty() ? withOtherBins(given, found, options) : given;
    if (!found.all().isEmpty()) {
      Verdicts own = Verdicts.of(rows);
      Column failed =
          Verdicts.failedOutright(rows).or(VerdictColumns.says(found.all(), Verdict.FAIL));
      List<String> read = found.all().stream().map(PassFailColumn::column).toList();
      rows = rows.withoutNarrow().with(RawDies.FAILED, when(failed, true));
      rows = withVerdicts(rows, found.verdict(own.stated(), own.bin()));
      rows = rows.withSpellings(DieColumn.TESTER_VERDICT, read);
    }
    if (rows.has(RawDies.MARKED)) {
      Column fails = col(RawDies.MARKED).eqNullSafe(true);
      if (!Verdicts.hasColumns(rows.roles())) {
        rows = withVerdicts(rows.with(RawDies.FAILED, when(fails, true)), words(not(fails)));
      }
      rows = rows.map(table -> table.drop(RawDies.MARKED));
    }
    return withPassBins(rows, options.dies(), warnings);
  }

  /** Takes the hard bin from another column, in the rows that have no hard bin or verdict. */
  private static RawDies withOtherBins(RawDies rows, VerdictColumns found, ReadOptions options) {
    boolean hasHardBin = rows.has(DieColumn.HARD_BIN);
    Column other = when(Verdicts.of(rows).stated().isNull(), found.bin(rows.table()));
    if (hasHardBin) {
      other = other.cast(rows.field(DieColumn.HARD_BIN.column()).dataType());
    }
    Predicate<String> hasRole = name -> rows.roleOf(name).isPresent();
    // Of each file without hard bins, the column that stands in for them.
    List<String> standIns = new ArrayList<>();
    for (Set<String> columns :
        rows.origins().stream().map(RawDies.Origin::columns).distinct().toList()) {
      if (!hasHardBin
          || !options.dieColumns(List.copyOf(columns)).containsKey(DieColumn.HARD_BIN)) {
        found.bins().stream()
            .filter(hasRole.or(name -> columns.contains(Names.lower(name))))
            .findFirst()
            .filter(name -> !hasHardBin || !hasRole.test(name))
            .ifPresent(standIns::add);
      }
    }
    return (found.bins().stream().allMatch(hasRole) ? rows : rows.withoutNarrow())
        .with(DieColumn.HARD_BIN, coalesce(rows.optional(DieColumn.HARD_BIN), other))
        .withSpellings(DieColumn.HARD_BIN, standIns);
  }

  /** Carries out {@code --pass-bins}. A part that was aborted still has no verdict. */
  private static RawDies withPassBins(RawDies rows, ReadOptions.Dies options, Warnings warnings) {
    if (options.passBins().isEmpty()
        || (options.binsFromModel() && !rows.has(DieColumn.HARD_BIN))) {
      return rows;
    }
    if (!rows.has(DieColumn.HARD_BIN)) {
      throw Refusal.of(
          "Cannot use --pass-bins: the input has no hard_bin column. Name it with --role"
              + " COLUMN=hard_bin.");
    }
    Verdicts own = Verdicts.of(rows);
    Column passes = own.bin().isin(options.passBins().toArray());
    // A model's pass bins were named for another lot, whose program may have had other bins.
    Column differs = new Verdicts(own.stated(), lit(null)).passed().notEqual(passes);
    long overruled = options.binsFromModel() ? rows.narrowest().where(differs).count() : 0;
    if (overruled > 0) {
      warnings.add(
          Warning.Kind.VERDICT,
          "The model was fitted with --pass-bins %s, and those overrule the tester's verdict on %s"
              + " here. Give --pass-bins to say which bins pass in this lot.",
          StringUtils.join(options.passBins(), ','),
          Numbers.of(overruled, "part"));
    }
    Column byBins = coalesce(words(passes), own.stated());
    return withVerdicts(rows, when(own.isAborted(), Verdict.NONE.word()).otherwise(byBins));
  }

  /** Lets some values of a column of bins pass, in the rows that state no verdict. */
  public static RawDies withGoodBins(RawDies rows, String column, List<Integer> goodBins) {
    Verdicts own = Verdicts.of(rows);
    Column bin = VerdictColumns.number(rows.table(), column);
    Column byBins =
        when(coalesce(own.bin(), bin).equalTo(bin), words(bin.isin(goodBins.toArray())));
    boolean narrow = column.equals(DieColumn.HARD_BIN.column());
    return withVerdicts(narrow ? rows : rows.withoutNarrow(), coalesce(own.stated(), byBins));
  }

  /**
   * Carries out {@code --passed}. The condition decides where the input has no verdicts at all, and
   * otherwise adds its fails to the tester's.
   *
   * @param onBins whether it reads only bins, and so may let further bins pass
   * @param ifNull the verdict where the condition is null, unless the tester failed the part
   */
  public static RawDies withCondition(
      RawDies rows, Column condition, boolean onBins, Column ifNull) {
    Column verdict = coalesce(words(condition), ifNull);
    if (Verdicts.any(rows)) {
      Verdicts own = Verdicts.of(rows);
      Column failed = onBins ? Verdicts.failedOutright(rows) : own.passed().equalTo(false);
      verdict =
          when(failed, Verdict.FAIL.word())
              .when(own.passed().isNull(), own.stated())
              .otherwise(verdict);
    }
    return withVerdicts(rows.withoutNarrow(), verdict);
  }

  private static RawDies withVerdicts(RawDies rows, Column verdict) {
    return rows.with(RawDies.FAILED, when(Verdicts.failedOutright(rows), true))
        .with(DieColumn.TESTER_VERDICT, verdict)
        .map(table -> table.withMetadata(DieColumn.TESTER_VERDICT.column(), Metadata.empty()));
  }

  private static Column words(Column passes) {
    return when(passes, Verdict.PASS.word()).when(not(passes), Verdict.FAIL.word());
  }
}
