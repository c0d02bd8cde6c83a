package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.table.UnfilteredDies;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;

/**
 * The one rule for whether a die passed at the tester: a stated verdict decides, and without one,
 * hard bin 1 passes. {@link VerdictResolver} has brought all other evidence into these two columns.
 *
 * @param stated the word of a {@link Verdict}, or null where the bin decides
 * @param bin the hard bin as a whole number
 */
public record Verdicts(Column stated, Column bin) {
  /** Marks a verdict column that tells no more than the other columns, so users need not see it. */
  public static final Metadata DERIVED = Metadata.fromJson("{\"derived\":true}");

  public static Verdicts of(RawDies dies) {
    return ofStep(dies, "");
  }

  /** The verdicts in one joined step, whose columns end with a suffix such as {@code @CP2}. */
  public static Verdicts ofStep(RawDies dies, String suffix) {
    String stated = DieColumn.TESTER_VERDICT.column() + suffix;
    String bin = DieColumn.HARD_BIN.column() + suffix;
    return new Verdicts(
        dies.has(DieColumn.TESTER_VERDICT) ? dies.optional(stated) : lit(null),
        dies.has(DieColumn.HARD_BIN) && dies.has(bin)
            ? VerdictColumns.number(dies.table(), bin)
            : lit(null).cast("int"));
  }

  /** True or false, and null for a die without a verdict. */
  public Column passed() {
    return when(stated.isNull(), bin.equalTo(1))
        .when(stated.notEqual(Verdict.NONE.word()), stated.equalTo(Verdict.PASS.word()));
  }

  /** Whether the tester says explicitly that it has no verdict. */
  public Column isAborted() {
    return stated.eqNullSafe(Verdict.NONE.word());
  }

  /** Whether the tester failed a part explicitly, not just by its bin. It can never ship. */
  public static Column failedOutright(RawDies dies) {
    return dies.has(RawDies.FAILED)
        ? col(RawDies.FAILED).eqNullSafe(true)
        : of(dies).stated.eqNullSafe(Verdict.FAIL.word());
  }

  /** Whether there is a column that verdicts are read from. */
  public static boolean hasColumns(Collection<DieColumn> roles) {
    return roles.contains(DieColumn.TESTER_VERDICT) || roles.contains(DieColumn.HARD_BIN);
  }

  /** Whether any die has a verdict, or was aborted. */
  public static boolean any(RawDies dies) {
    Verdicts verdicts = of(dies);
    return hasColumns(dies.roles())
        && dies.anyRow(verdicts.passed().isNotNull().or(verdicts.isAborted()));
  }

  /** All dies with their verdicts, for the features that look at a die's neighbours. */
  public static UnfilteredDies unfiltered(RawDies dies) {
    return of(dies).on(dies.table(), hasColumns(dies.roles()), dies.optional(DieColumn.SITE));
  }

  private UnfilteredDies on(Dataset<Row> table, boolean judged, Column site) {
    Column siteText = coalesce(site.cast("string"), lit(""));
    return new UnfilteredDies(table, judged ? passed() : null, siteText, bin);
  }

  /** The same for a stage's table, by the usual column names alone. It takes no pass. */
  public static UnfilteredDies byNames(Dataset<Row> table) {
    return from(table, new VerdictColumns(List.of(), List.of(), List.of(), List.of()));
  }

  /** The same from wherever the commands would read a verdict, which may take a pass. */
  public static UnfilteredDies byContent(Dataset<Row> table) {
    return from(table, VerdictColumns.find(table, roles(table), ReadOptions.DEFAULT));
  }

  private static Map<DieColumn, String> roles(Dataset<Row> table) {
    return ReadOptions.DEFAULT.dieColumns(List.of(table.columns()));
  }

  private static UnfilteredDies from(Dataset<Row> table, VerdictColumns found) {
    Map<DieColumn, String> roles = roles(table);
    Function<DieColumn, Column> column =
        role -> roles.containsKey(role) ? col(Names.quoted(roles.get(role))) : lit(null);
    String hard = roles.get(DieColumn.HARD_BIN);
    Column other = found.bin(table);
    Column bin = hard == null ? other : coalesce(VerdictColumns.number(table, hard), other);
    boolean judged =
        hasColumns(roles.keySet()) || !found.bins().isEmpty() || !found.all().isEmpty();
    return new Verdicts(found.verdict(column.apply(DieColumn.TESTER_VERDICT), bin), bin)
        .on(table, judged, column.apply(DieColumn.SITE));
  }
}
