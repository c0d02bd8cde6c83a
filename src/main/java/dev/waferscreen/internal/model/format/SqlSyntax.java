package dev.waferscreen.internal.model.format;

import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How one engine writes names, numbers and sums. */
record SqlSyntax(SqlExport.Dialect dialect) {
  boolean isSpark() {
    return dialect == SqlExport.Dialect.SPARK;
  }

  String literal(String value) {
    return "'"
        + (isSpark() ? value.replace("\\", "\\\\").replace("'", "\\'") : value.replace("'", "''"))
        + "'";
  }

  String name(String name) {
    return isSpark() ? Names.quoted(name) : '"' + name.replace("\"", "\"\"") + '"';
  }

  String column(String test) {
    return asDouble(name(test));
  }

  String asDouble(String value) {
    return "CAST(" + value + (isSpark() ? " AS DOUBLE)" : " AS DOUBLE PRECISION)");
  }

  /** With an exponent, which makes it a double and not a decimal. */
  static String number(double value) {
    String text = Double.toString(value);
    return text.contains("E") ? text : text + "E0";
  }

  /** Nests the sum in halves, since a long chain of additions overflows the stack of a parser. */
  static String sum(List<String> terms) {
    int half = terms.size() / 2;
    return terms.size() <= 16
        ? "(" + (terms.isEmpty() ? "0" : String.join("\n+ ", terms)) + ")"
        : "(" + sum(terms.subList(0, half)) + "\n+ " + sum(terms.subList(half, terms.size())) + ")";
  }

  /**
   * An expression in which some values are computed only once. The body gets a reference to each.
   */
  String let(String scope, List<String> values, Function<List<String>, String> body) {
    if (values.isEmpty()) {
      return body.apply(values);
    }
    String name = "waferscreen_" + scope;
    IntFunction<String> reference = i -> isSpark() ? name + "[" + i + "]" : name + i;
    String result = body.apply(IntStream.range(0, values.size()).mapToObj(reference).toList());
    if (isSpark()) {
      return Numbers.format(
          "transform(array(array(%s)),\n%s -> %s)[0]", String.join(",\n", values), name, result);
    }
    String columns =
        IntStream.range(0, values.size())
            .mapToObj(i -> values.get(i) + " AS " + reference.apply(i))
            .collect(Collectors.joining(",\n"));
    // The offset keeps PostgreSQL from pasting each value into every expression that refers to it.
    return Numbers.format("(SELECT %s\nFROM (SELECT %s OFFSET 0) AS %s)", result, columns, name);
  }
}
