package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.table.UnfilteredDies;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.Metadata;

/** The one rule for whether a die passed at the tester. */
public final class Verdicts {
  /** Marks a verdict that tells no more than the lot's other columns, so users need not see it. */
  public static final Metadata DERIVED = Metadata.fromJson("{\"derived\":true}");

  private static final String VERDICT = DieColumn.TESTER_VERDICT.column();

  private Verdicts() {}

  /** True or false, and null for a die without a verdict. */
  public static Column passed(RawDies lot) {
    return passed(lot, "");
  }

  /** The verdict in one step, whose columns end with {@code suffix}. */
  public static Column passed(RawDies lot, String suffix) {
    return passed(stated(lot, suffix), bin(lot, suffix));
  }

  private static Column passed(Column verdict, Column bin) {
    return when(verdict.isNull(), bin.equalTo(1))
        .when(verdict.notEqual(Verdict.NONE.word()), verdict.equalTo(Verdict.PASS.word()));
  }

  /** Whether the tester says that it has no verdict. */
  public static Column isAborted(RawDies lot, String suffix) {
    return stated(lot, suffix).eqNullSafe(Verdict.NONE.word());
  }

  /** Whether a flag or a bin's record fails a part. No option clears that for the ink maps. */
  public static Column failedOutright(RawDies lot) {
    return lot.has(RawDies.FAILED)
        ? col(RawDies.FAILED).eqNullSafe(true)
        : stated(lot, "").eqNullSafe(Verdict.FAIL.word());
  }

  private static Column stated(RawDies lot, String suffix) {
    return lot.roles().contains(DieColumn.TESTER_VERDICT)
        ? lot.optional(VERDICT + suffix)
        : lit(null);
  }

  /** The hard bin as a whole number. */
  public static Column bin(RawDies lot, String suffix) {
    String name = DieColumn.HARD_BIN.column() + suffix;
    return lot.roles().contains(DieColumn.HARD_BIN) && lot.has(name)
        ? VerdictColumns.number(lot.table(), name)
        : lit(null).cast("int");
  }

  private static boolean hasColumns(Collection<DieColumn> roles) {
    return roles.contains(DieColumn.TESTER_VERDICT) || roles.contains(DieColumn.HARD_BIN);
  }

  /** Whether any die has a verdict, or the tester's word that it has none. */
  public static boolean any(RawDies lot) {
    return hasColumns(lot.roles())
        && !lot.described()
            .where(passed(lot).isNotNull().or(isAborted(lot, "")))
            .select(lit(1))
            .takeAsList(1)
            .isEmpty();
  }

  /** A lot's dies with their verdicts, if it has columns for them. */
  public static UnfilteredDies of(RawDies lot) {
    return new UnfilteredDies(
        lot.table(),
        hasColumns(lot.roles()) ? passed(lot) : null,
        site(lot.optional(DieColumn.SITE)),
        bin(lot, ""));
  }

  private static Column site(Column site) {
    return coalesce(site.cast("string"), lit(""));
  }

  /**
   * The same for any table, by the usual names of the hard bin and the verdict. It takes no pass.
   */
  public static UnfilteredDies byNames(Dataset<Row> table) {
    return of(table, new VerdictColumns(List.of(), List.of(), List.of(), List.of()));
  }

  /** The same from wherever the commands would read a verdict. */
  public static UnfilteredDies byContent(Dataset<Row> table) {
    return of(table, VerdictColumns.find(table, roles(table), ReadOptions.DEFAULT));
  }

  private static Map<DieColumn, String> roles(Dataset<Row> table) {
    return ReadOptions.DEFAULT.described(List.of(table.columns()));
  }

  private static UnfilteredDies of(Dataset<Row> table, VerdictColumns found) {
    Map<DieColumn, String> roles = roles(table);
    Function<DieColumn, Column> column =
        role -> roles.containsKey(role) ? col(Names.quoted(roles.get(role))) : lit(null);
    String hard = roles.get(DieColumn.HARD_BIN);
    Column bin =
        hard == null
            ? found.bin(table)
            : coalesce(VerdictColumns.number(table, hard), found.bin(table));
    boolean judged =
        hasColumns(roles.keySet()) || !found.bins().isEmpty() || !found.all().isEmpty();
    return new UnfilteredDies(
        table,
        judged ? passed(found.verdict(column.apply(DieColumn.TESTER_VERDICT), bin), bin) : null,
        site(column.apply(DieColumn.SITE)),
        bin);
  }

  /** Fills the hard bin and the verdict from the other columns of a table that have them. */
  static RawDies read(RawDies given, ReadOptions options, Warnings warnings) {
    Map<DieColumn, String> roles =
        given.roles().stream().collect(Collectors.toMap(role -> role, DieColumn::column));
    VerdictColumns found = VerdictColumns.find(given.table(), roles, options);
    boolean tables =
        given.origins().stream().anyMatch(one -> one.file().format() != InputFile.Format.STDF);
    RawDies lot = given;
    if (tables && !found.bins().isEmpty()) {
      Column own = lot.optional(DieColumn.HARD_BIN);
      Column other = when(stated(lot, "").isNull(), found.bin(lot.table()));
      if (roles.containsKey(DieColumn.HARD_BIN)) {
        other = other.cast(lot.table().schema().apply(DieColumn.HARD_BIN.column()).dataType());
      }
      List<String> sources =
          given.origins().stream()
              .map(RawDies.Origin::columns)
              .distinct()
              .filter(
                  has ->
                      !roles.containsKey(DieColumn.HARD_BIN)
                          || !options.described(List.copyOf(has)).containsKey(DieColumn.HARD_BIN))
              .flatMap(
                  has ->
                      found.bins().stream()
                          .filter(
                              name -> roles.containsValue(name) || has.contains(Names.lower(name)))
                          .limit(1))
              .filter(name -> !roles.containsValue(name) || !roles.containsKey(DieColumn.HARD_BIN))
              .toList();
      lot =
          (roles.values().containsAll(found.bins()) ? lot : lot.on(lot.table()))
              .with(DieColumn.HARD_BIN, coalesce(own, other))
              .spelling(DieColumn.HARD_BIN, sources);
    }
    if (!found.all().isEmpty()) {
      Column failed = failedOutright(lot).or(VerdictColumns.says(found.all(), Verdict.FAIL));
      lot =
          judged(
                  lot.on(lot.table()).with(RawDies.FAILED, when(failed, true)),
                  found.verdict(stated(lot, ""), bin(lot, "")))
              .spelling(
                  DieColumn.TESTER_VERDICT,
                  found.all().stream().map(PassFailColumn::column).toList());
    }
    if (lot.has(RawDies.MARKED)) {
      Column fails = col(RawDies.MARKED).eqNullSafe(true);
      RawDies marked =
          hasColumns(lot.roles())
              ? lot
              : judged(lot.with(RawDies.FAILED, when(fails, true)), words(functions.not(fails)));
      lot = marked.map(rows -> rows.drop(RawDies.MARKED));
    }
    List<Integer> passBins = options.dies().passBins();
    if (options.dies().remembered()) {
      if (!lot.roles().contains(DieColumn.HARD_BIN)) {
        return lot;
      }
      warnOfOverruled(lot, passBins, warnings);
    }
    return passBins.isEmpty() ? lot : byBins(lot, passBins);
  }

  /** The user named a model's pass bins for another lot, and the bins may have changed since. */
  private static void warnOfOverruled(RawDies lot, List<Integer> passBins, Warnings warnings) {
    Column overruled =
        passed(stated(lot, ""), lit(null)).notEqual(bin(lot, "").isin(passBins.toArray()));
    long parts = lot.described().where(overruled).count();
    if (parts > 0) {
      warnings.add(
          Warning.Kind.VERDICT,
          "The model was fitted with --pass-bins %s, and those overrule the tester's verdict on %s"
              + " here. Give --pass-bins to say which bins pass in this lot.",
          passBins.stream().map(String::valueOf).collect(Collectors.joining(",")),
          Numbers.of(parts, "part"));
    }
  }

  /** The lot with other verdicts, and still with what the tester said outright. */
  private static RawDies judged(RawDies lot, Column verdict) {
    return lot.with(RawDies.FAILED, when(failedOutright(lot), true))
        .with(DieColumn.TESTER_VERDICT, verdict)
        .map(rows -> rows.withMetadata(VERDICT, Metadata.empty()));
  }

  /** Goes by the user's pass bins. A part that ended abnormally still has no verdict. */
  private static RawDies byBins(RawDies lot, List<Integer> passBins) {
    if (!lot.roles().contains(DieColumn.HARD_BIN)) {
      throw new InputException(
          "Cannot use --pass-bins: the input has no hard_bin column. Name it with --role"
              + " COLUMN=hard_bin.");
    }
    Column byBins = words(bin(lot, "").isin(passBins.toArray()));
    return judged(
        lot,
        when(isAborted(lot, ""), Verdict.NONE.word()).otherwise(coalesce(byBins, stated(lot, ""))));
  }

  /** Lets some values of a column of bins pass, in the files that state no verdict. */
  public static RawDies assuming(RawDies lot, String column, List<Integer> passBins) {
    Column bin = VerdictColumns.number(lot.table(), column);
    Column byBins =
        when(coalesce(bin(lot, ""), bin).equalTo(bin), words(bin.isin(passBins.toArray())));
    return judged(
        column.equals(DieColumn.HARD_BIN.column()) ? lot : lot.on(lot.table()),
        coalesce(stated(lot, ""), byBins));
  }

  /**
   * Goes by a condition where the lot has no verdicts, and otherwise adds its fails to theirs.
   *
   * @param onBins whether it reads only bins, and so says which of those pass
   * @param open the verdict of a part for which it is null, unless that failed
   */
  public static RawDies where(RawDies lot, Column condition, boolean onBins, Column open) {
    Column asked = coalesce(words(condition), open);
    Column verdict = asked;
    if (any(lot)) {
      Column tester = passed(lot);
      verdict =
          when(onBins ? failedOutright(lot) : tester.equalTo(false), Verdict.FAIL.word())
              .when(tester.isNull(), stated(lot, ""))
              .otherwise(asked);
    }
    return judged(lot.on(lot.table()), verdict);
  }

  /** The word of each verdict as the lot states it, which is null where the bin decides. */
  public static Column stated(RawDies lot) {
    return stated(lot, "");
  }

  private static Column words(Column passes) {
    return when(passes, Verdict.PASS.word()).when(functions.not(passes), Verdict.FAIL.word());
  }
}
