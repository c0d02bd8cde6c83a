package dev.waferscreen.internal.model.format;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.text.Numbers;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a model as one SQL expression. It goes through the exported JSON, so it refuses the same
 * models and has the same cutoffs.
 */
public final class SqlExport {
  /** Engines parse and compile a longer expression too slowly, or not at all. */
  private static final int SQL_TERMS = 10_000;

  /** How Spark prints a float, a double, and a decimal with a fraction. */
  private static final Pattern FRACTION =
      Pattern.compile("-?(\\d+\\.\\d+(E-?\\d+)?|\\dE-\\d+|Infinity)|NaN");

  /** How the engine quotes a name and a text. */
  public enum Dialect {
    /** Double quotes around names: DuckDB and PostgreSQL. */
    ANSI,
    /** Backticks around names, and backslash escapes in texts. */
    SPARK
  }

  private final ExportedModel model;
  private final SqlSyntax syntax;

  private SqlExport(String json, Dialect dialect) {
    this.model = ExportedModel.fromJson(json);
    this.syntax = new SqlSyntax(dialect);
  }

  /** An expression for a die's score. */
  public static String sqlScore(FittedModel model, Dialect dialect) {
    return new SqlExport(ExportedModel.toJson(model), dialect).score();
  }

  /** An expression that is 1 for a flagged die, else 0. */
  public static String sqlPrediction(FittedModel model, Dialect dialect) {
    return sqlPrediction(ExportedModel.toJson(model), dialect);
  }

  static String sqlPrediction(String json, Dialect dialect) {
    SqlExport export = new SqlExport(json, dialect);
    return "CASE WHEN " + export.score() + "\n>= " + export.cutoff() + " THEN 1 ELSE 0 END";
  }

  private String score() {
    List<CombinedTest> combined = model.scorer().derived().combined();
    List<String> names = combined.stream().map(CombinedTest::name).toList();
    List<String> expressions = combined.stream().map(new CombinedSql(syntax)::of).toList();
    return syntax.let(
        "combined",
        expressions,
        values ->
            score(
                test ->
                    names.contains(test) ? values.get(names.indexOf(test)) : syntax.column(test)));
  }

  /** Takes the expression for each name in a condition. */
  private String score(UnaryOperator<String> values) {
    List<Cic> cics = model.scorer().cics();
    if (model.scorer().indicator() == Indicator.COUNT) {
      requireShort(cics.size());
      return SqlSyntax.sum(cics.stream().map(cic -> term(cic, cic.points(), values)).toList());
    }
    List<BitSet> patterns = model.scorer().patterns();
    requireShort(cics.size() + patterns.stream().mapToLong(BitSet::cardinality).sum());
    List<String> ones = cics.stream().map(cic -> term(cic, 1, values)).toList();
    List<String> overlaps =
        patterns.stream()
            .map(bits -> SqlSyntax.sum(bits.stream().mapToObj(ones::get).toList()))
            .toList();
    String best =
        overlaps.size() == 1
            ? overlaps.get(0)
            : (model.scorer().indicator() == Indicator.QMAX ? "GREATEST(" : "LEAST(")
                + String.join(",\n", overlaps)
                + ")";
    return "(" + syntax.asDouble(best) + "\n/ GREATEST(1, " + SqlSyntax.sum(ones) + "))";
  }

  private static void requireShort(long terms) {
    SizeLimits.require(
        terms,
        SQL_TERMS,
        "terms in an SQL expression",
        "Use --format json, or fewer Cics, patterns or batches.");
  }

  private static String term(Cic cic, int points, UnaryOperator<String> values) {
    Stream<String> all = cic.conditions().stream().map(each -> condition(each, values));
    String active =
        cic.further().isEmpty()
            ? condition(cic.first(), values)
            : all.collect(Collectors.joining(") AND (", "(", ")"));
    return "CASE WHEN " + active + " THEN " + points + " ELSE 0 END";
  }

  private static String condition(Condition condition, UnaryOperator<String> values) {
    String value = values.apply(condition.test());
    if (condition.inside()) {
      return range(value, condition.low(), condition.high());
    }
    String below = range(value, Double.NEGATIVE_INFINITY, condition.low());
    return below + " OR " + range(value, condition.high(), Double.POSITIVE_INFINITY);
  }

  /** Even an open end gets a finite bound, which keeps out NaN and infinity however they sort. */
  private static String range(String value, double low, double high) {
    String from = " >= " + SqlSyntax.number(Math.max(low, -Double.MAX_VALUE));
    String to =
        (high == Double.POSITIVE_INFINITY ? " <= " : " < ")
            + SqlSyntax.number(Math.min(high, Double.MAX_VALUE));
    return value + from + " AND " + value + to;
  }

  private String cutoff() {
    requireShort(model.batchCutoffs().size());
    StringBuilder cases = new StringBuilder();
    List<String> columns = model.batchColumns();
    for (Map.Entry<String, Double> batch : model.batchCutoffs().entrySet()) {
      List<String> key = KeyText.values(batch.getKey());
      for (int i = 0; i < columns.size(); i++) {
        cases.append(i == 0 ? "\nWHEN " : " AND ").append(matches(columns.get(i), key.get(i)));
      }
      cases.append(" THEN ").append(SqlSyntax.number(Math.min(batch.getValue(), Double.MAX_VALUE)));
    }
    String overall = SqlSyntax.number(Math.min(model.overall(), Double.MAX_VALUE));
    return cases.isEmpty() ? overall : "CASE" + cases + "\nELSE " + overall + " END";
  }

  /** A key is a value as Spark prints it, and a model does not know the type of its column. */
  private String matches(String column, String value) {
    boolean spark = syntax.isSpark();
    String text = "CAST(" + syntax.name(column) + (spark ? " AS STRING)" : " AS VARCHAR)");
    boolean numbered = ExportedModel.isNumbered(column);
    if (numbered && value.matches("0|-?[1-9]\\d*")) {
      String whole =
          Numbers.format(
              "REGEXP_REPLACE(TRIM(%s), '^(?:[+]|(-))?0*([0-9]+)(?:[.]0*)?$', '%s')",
              text, spark ? "$1$2" : "\\1\\2");
      return whole + (value.equals("0") ? " IN ('0', '-0')" : " = " + syntax.literal(value));
    }
    String sameText = (numbered ? "TRIM(" + text + ")" : text) + " = " + syntax.literal(value);
    if (spark || !FRACTION.matcher(value).matches()) {
      return sameText;
    }
    // Each engine prints such numbers in its own way, but reads a bare literal as the type of the
    // column beside it. So numbers compare as numbers of their own precision, and texts as texts.
    String same = syntax.name(column) + " = " + syntax.literal(value);
    if (value.matches("-?0\\.0")) {
      // The two zeros are equal, but are two batches.
      same += " AND " + text + (value.startsWith("-") ? " LIKE '-%'" : " NOT LIKE '-%'");
    }
    return numbered ? "(" + sameText + " OR " + same + ")" : same;
  }
}
