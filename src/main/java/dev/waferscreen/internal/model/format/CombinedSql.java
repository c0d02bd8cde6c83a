package dev.waferscreen.internal.model.format;

import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.FarthestTest;
import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.model.NearestDies;
import dev.waferscreen.internal.model.StandardizedTest;
import dev.waferscreen.internal.model.SumOfSquares;
import dev.waferscreen.internal.stats.SquaredTerm;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/** A combined test as an SQL expression, which is null where the test is missing. */
record CombinedSql(SqlSyntax syntax) {
  String of(CombinedTest test) {
    if (test instanceof CombinedTest.OnAxes onAxes) {
      List<String> values = onAxes.axes().stream().map(this::scaled).toList();
      return syntax.let("scaled", values, scaled -> of(onAxes, scaled));
    }
    Stream<String> reaches = ((FarthestTest) test).reaches().stream().map(this::reach);
    return reaches.collect(Collectors.joining(",\n", "NULLIF(GREATEST(-1E0, ", "), -1E0)"));
  }

  private String of(CombinedTest.OnAxes test, List<String> scaled) {
    if (test instanceof KernelSum kernel) {
      List<String> values = scaled.stream().map(CombinedSql::softClipped).toList();
      return syntax.let("bent", values, clipped -> located(kernel, clipped));
    }
    return test instanceof NearestDies nearest
        ? nearest(nearest, scaled)
        : squares((SumOfSquares) test, scaled);
  }

  private static String number(double value) {
    return "(" + SqlSyntax.number(value) + ")";
  }

  /** Null for a missing value, wherever the engine sorts NaN. */
  private String clipped(String test, double lowest, double highest) {
    return Numbers.format(
        "CASE WHEN ABS(%1$s) <= %2$s THEN LEAST(%3$s, GREATEST(%4$s, %1$s)) END",
        syntax.column(test), number(Double.MAX_VALUE), number(highest), number(lowest));
  }

  private String scaled(StandardizedTest axis) {
    String value = clipped(axis.test(), axis.lowest(), axis.highest());
    return "(" + value + " - " + number(axis.center()) + ") / " + number(axis.scale());
  }

  private String reach(FarthestTest.Reach reach) {
    return Numbers.format(
        "(%1$s - %2$s) / %3$s, (%2$s - %1$s) / %4$s",
        clipped(reach.test(), reach.lowest(), reach.highest()),
        number(reach.middle()),
        number(reach.above()),
        number(reach.below()));
  }

  private static String squares(SumOfSquares test, List<String> scaled) {
    List<String> terms = new ArrayList<>();
    StringJoiner any = new StringJoiner(", ", "COALESCE(", ", NULL) IS NOT NULL");
    for (SquaredTerm term : test.terms()) {
      StringBuilder sum = new StringBuilder(number(term.constant()));
      for (SquaredTerm.Square square : term.squares()) {
        String form = linear(square.offset(), square.slopes(), term.axes(), scaled);
        sum.append(Numbers.format(" + %s * POWER(%s, 2)", number(square.weight()), form));
      }
      terms.add("COALESCE(" + sum + ", 0E0)");
      any.add(IntStream.of(term.axes()).mapToObj(scaled::get).collect(Collectors.joining(" + ")));
    }
    return "CASE WHEN " + any + "\nTHEN " + SqlSyntax.sum(terms) + " END";
  }

  private static String softClipped(String scaled) {
    return Numbers.format(
        "%1$s / SQRT(1 + %1$s * %1$s / %2$s)",
        scaled, number(KernelSum.SOFT_CLIP * KernelSum.SOFT_CLIP));
  }

  private String located(KernelSum test, List<String> clipped) {
    List<String> coordinates =
        test.directions().stream()
            .map(along -> linear(along.offset(), along.slopes(), along.axes(), clipped))
            .toList();
    return syntax.let("place", coordinates, coordinate -> kernel(test, coordinate));
  }

  private static String linear(double offset, double[] slopes, int[] axes, List<String> values) {
    return IntStream.range(0, axes.length)
        .mapToObj(i -> " + " + number(slopes[i]) + " * " + values.get(axes[i]))
        .collect(Collectors.joining("", number(offset), ""));
  }

  private String kernel(KernelSum test, List<String> coordinates) {
    List<String> lacking = new ArrayList<>();
    List<String> known = new ArrayList<>();
    double all = 0;
    for (KernelSum.Direction direction : test.directions()) {
      String coordinate = coordinates.get(known.size());
      String variance = number(direction.variance());
      lacking.add("CASE WHEN " + coordinate + " IS NULL THEN " + variance + " ELSE 0E0 END");
      known.add("COALESCE(" + coordinate + ", 0E0)");
      all += direction.variance();
    }
    known.add(SqlSyntax.sum(lacking));
    String most = number(KernelSum.MOST_LACKING * all);
    return syntax.let(
        "point",
        known,
        point ->
            Numbers.format(
                "CASE WHEN %s < %s THEN %s - %s END",
                point.get(coordinates.size()), most, weighed(test, point), number(test.usual())));
  }

  /** The point ends with the variance of the directions that it lacks. */
  private String weighed(KernelSum test, List<String> point) {
    int last = test.dies().length;
    double[][] dies = ArrayUtils.add(test.dies(), test.weights());
    String square = squaredDistance("%s", point.subList(0, last));
    String term =
        Numbers.format("%s / (1 + SQRT(%s + %s))", reference(last), point.get(last), square);
    return syntax.isSpark()
        ? Numbers.format(
            "aggregate(%s, 0E0,\n(waferscreen_sum, waferscreen_die) -> waferscreen_sum + %s)",
            references(dies), term)
        : Numbers.format("(SELECT SUM(%s) FROM %s)", term, references(dies));
  }

  /** The squared distance from a reference die to a point, with each term in the given format. */
  private String squaredDistance(String term, List<String> point) {
    return SqlSyntax.sum(
        IntStream.range(0, point.size())
            .mapToObj(i -> "POWER(" + reference(i) + " - " + point.get(i) + ", 2)")
            .map(square -> term.replace("%s", square))
            .toList());
  }

  /** A value of one of the {@link #references}. */
  private String reference(int column) {
    return syntax.isSpark() ? "waferscreen_die[" + column + "]" : "waferscreen_die" + column;
  }

  /** Dies that are given by column, as an array or a table. */
  private String references(double[][] dies) {
    Stream<String> rows =
        IntStream.range(0, dies[0].length)
            .mapToObj(
                die ->
                    Stream.of(dies)
                        .map(column -> SqlSyntax.number(column[die]))
                        .collect(Collectors.joining(",")));
    return syntax.isSpark()
        ? Numbers.format(
            "from_json('%s', 'array<array<double>>')",
            rows.collect(Collectors.joining("],\n[", "[[", "]]")))
        : Numbers.format(
            "(VALUES %s) AS waferscreen_dies(%s)",
            rows.collect(Collectors.joining("),\n(", "(", ")")),
            IntStream.range(0, dies.length)
                .mapToObj(this::reference)
                .collect(Collectors.joining(", ")));
  }

  private String nearest(NearestDies test, List<String> scaled) {
    Stream<String> ones =
        scaled.stream().map(value -> "CASE WHEN " + value + " IS NULL THEN 0 ELSE 1 END");
    String present = SqlSyntax.sum(ones.toList());
    List<String> distances =
        List.of(
            distance(test.good(), test.nearest(), scaled),
            distance(test.defective(), test.nearest(), scaled));
    return syntax.let(
        "distance",
        distances,
        to ->
            Numbers.format(
                "(%1$s / (%1$s + %2$s) - %3$s) * NULLIF(%4$s, 0) / %5$d",
                to.get(0), to.get(1), number(test.usual()), present, scaled.size()));
  }

  private String distance(double[][] dies, int nearest, List<String> scaled) {
    String square = squaredDistance("COALESCE(%s, 0E0)", scaled);
    String sum =
        syntax.isSpark()
            ? Numbers.format(
                "aggregate(slice(sort_array(transform(%s,\n"
                    + "waferscreen_die -> %s)), 1, %d), 0E0, (a, b) -> a + b)",
                references(dies), square, nearest)
            : Numbers.format(
                "(SELECT SUM(waferscreen_square) FROM (SELECT %s AS waferscreen_square FROM %s"
                    + " ORDER BY 1 LIMIT %d) AS waferscreen_nearest)",
                square, references(dies), nearest);
    return "SQRT(" + sum + " + " + number(NearestDies.EPSILON) + ")";
  }
}
