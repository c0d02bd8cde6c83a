package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.CodeWarnings;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Prefixes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Every test's mean, sigma, Cpk and shape, for tests.csv and for the page. */
record TestTable(OutlierFindings findings) {
  private static final List<String> MODES = List.of("one mode", "two modes", "three modes");

  private TestDefinition test(TestSummary row) {
    return findings.tests().get(row.test());
  }

  Table csv() {
    return Table.of(findings.summaries())
        .text("test", row -> test(row).name())
        .text("units", row -> test(row).units())
        .key(
            Batching.of(DieKey.Scope.WAFER),
            row -> row.wafer().isEmpty() ? KeyText.SEPARATOR : row.wafer())
        .text("site", row -> row.site().isEmpty() ? null : row.site())
        .count("dies", row -> row.readings().count())
        .finite("mean", TestSummary::mean)
        .finite("sigma", TestSummary::sigma)
        .finite("low_limit", row -> row.limits().low())
        .finite("high_limit", row -> row.limits().high())
        .finite("cpk", TestSummary::cpk)
        .text("shape", row -> shape(row, ""))
        .finite(
            "smallest_mode", row -> row.shape().modes() > 1 ? row.shape().smallest() : Double.NaN)
        .text("codes", row -> row.codes().isEmpty() ? null : CodeWarnings.list(row.codes()))
        .count("dies_with_code", row -> row.readings().coded())
        .build();
  }

  /** Some of the rows, with a column for their wafer or site if they are not of whole tests. */
  DisplayTable display(List<TestSummary> rows, boolean whole) {
    DisplayTable.Builder<TestSummary> table =
        DisplayTable.of(rows).text("Test", row -> test(row).name());
    if (whole) {
      table.count("Flagged", row -> findings.figures().flagged(row.test()));
    } else {
      table.text(
          "Where", row -> row.site().isEmpty() ? KeyText.shown(row.wafer()) : "site " + row.site());
    }
    return table
        .count("Dies", row -> row.readings().count())
        .text(
            "Mean",
            row ->
                write(
                    row.mean(),
                    Numbers.digitsToTell(row.mean(), row.mean() + 5 * row.sigma()),
                    row))
        .text("Sigma", row -> write(row.sigma(), 3, row))
        .text("Tester's low", row -> write(row.limits().low(), 7, row))
        .text("Tester's high", row -> write(row.limits().high(), 7, row))
        .text("Cpk", row -> Double.isFinite(row.cpk()) ? Numbers.format("%.2f", row.cpk()) : "-")
        .text(
            "Shape",
            row ->
                shape(row, Numbers.format(" (%.0f%%)", 100 * row.shape().smallest()))
                    + (row.codes().isEmpty() ? "" : " " + CodeWarnings.list(row.codes())))
        .build();
  }

  private String write(double value, int digits, TestSummary row) {
    return Double.isFinite(value) ? Prefixes.write(value, digits, test(row).units()) : "-";
  }

  /** The words for several modes are followed by {@code smallest}. */
  private static String shape(TestSummary row, String smallest) {
    int modes = row.shape().modes();
    List<String> words = new ArrayList<>();
    if (row.sigma() == 0) {
      words.add("constant");
    } else if (modes == 0) {
      words.add("too few dies");
    } else {
      words.add(
          (modes <= MODES.size() ? MODES.get(modes - 1) : modes + " modes")
              + (modes > 1 ? smallest : ""));
      words.add(row.shape().coarse() ? "coarse" : "");
    }
    words.add(row.codes().isEmpty() ? "" : "codes");
    return words.stream().filter(word -> !word.isEmpty()).collect(Collectors.joining(", "));
  }
}
