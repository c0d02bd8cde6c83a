package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.report.data.InputFindings;
import dev.waferscreen.internal.report.data.InputSummary;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** What a command read, in words, so that a user can check it against the tester's own summary. */
public final class InputText {
  private InputText() {}

  /** What {@code inspect} prints of data files. */
  public static String inspected(InputFindings findings) {
    InputSummary input = findings.input();
    LotOverview overview = input.overview();
    String key =
        input.key().isEmpty()
            ? "No column names the dies."
            : "A die is named by " + String.join(", ", input.key()) + ".";
    boolean cut = overview.wafers() > overview.firstWafers().size();
    DisplayTable bins = bins(overview);
    StringBuilder text = new StringBuilder(TerminalText.wrap("Read " + counts(input) + " " + key));
    text.append("\n").append(wafers(overview).lines()).append(cut ? "  ...\n\n" : "\n");
    text.append(bins.rows().isEmpty() ? "" : bins.lines() + "\n");
    text.append(roles(findings.roles()).lines());
    text.append("  The tests follow. --role COLUMN=ROLE corrects any role.\n\n");
    text.append(tests(findings.tests()).lines()).append("\n");
    List<String> notes = new ArrayList<>();
    leftOutByReason(input)
        .forEach(
            (why, names) -> notes.add("No test (" + why + "): " + String.join(", ", names) + "."));
    findings.warnings().forEach(warning -> notes.add("Warning: " + warning.text()));
    notes.forEach(note -> text.append(TerminalText.wrap(note)));
    return TerminalText.printable(text.toString()).stripTrailing();
  }

  /** The files, lots, wafers and dies, and what the tester made of those. */
  public static String counts(InputSummary input) {
    LotOverview overview = input.overview();
    LotOverview.Yield all = overview.all();
    long unjudged = all.dies() - all.passed() - all.failed();
    String verdicts =
        Numbers.format(
            " At the tester %,d passed (%s) and %,d failed%s.",
            all.passed(),
            Numbers.percent(all.share()),
            all.failed(),
            unjudged == 0 ? "" : Numbers.format(", with %,d left without a verdict", unjudged));
    return Numbers.format(
        "%s with %s, %s and %s, after %s.%s%s",
        Numbers.ofInputs(input.files(), input.tables()),
        Numbers.of(overview.lots().size(), "lot"),
        Numbers.of(overview.wafers(), "wafer"),
        Numbers.of(all.dies(), "die"),
        Numbers.of(all.retests(), "retest"),
        overview.steps().isEmpty() ? "" : " Test steps: " + Names.list(overview.steps()) + ".",
        unjudged == all.dies() ? "" : verdicts);
  }

  /** The columns that are no tests, by the reason. */
  public static Map<String, List<String>> leftOutByReason(InputSummary input) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    Objects.requireNonNullElse(input.leftOut(), Map.<String, String>of())
        .forEach(
            (name, why) -> byReason.computeIfAbsent(why, unused -> new ArrayList<>()).add(name));
    return byReason;
  }

  /** It has no rows where the dies have neither bins nor verdicts. */
  public static DisplayTable bins(LotOverview overview) {
    List<LotOverview.Bin> bins = overview.bins();
    boolean any =
        bins.stream().anyMatch(bin -> !bin.bin().isEmpty() || bin.verdict() != Verdict.NONE);
    Map<String, Long> diesByStep =
        bins.stream()
            .collect(Collectors.toMap(LotOverview.Bin::step, LotOverview.Bin::dies, Long::sum));
    return DisplayTable.<LotOverview.Bin>of(any ? bins : List.of())
        .text(
            "Hard bin",
            bin ->
                (bin.step().isEmpty() ? "" : bin.step() + ": ")
                    + (bin.bin().isEmpty() ? "none" : bin.bin()))
        .text("Verdict", bin -> bin.verdict().word())
        .count("Dies", LotOverview.Bin::dies)
        .percent("Share", bin -> (double) bin.dies() / diesByStep.getOrDefault(bin.step(), 0L))
        .build();
  }

  private static DisplayTable wafers(LotOverview overview) {
    return DisplayTable.of(overview.firstWafers())
        .text("Lot / wafer", wafer -> KeyText.shown(wafer.wafer()))
        .count("Dies", LotOverview.Yield::dies)
        .count("Retests", LotOverview.Yield::retests)
        .count("Passed", LotOverview.Yield::passed)
        .count("Failed", LotOverview.Yield::failed)
        .percent("Yield", LotOverview.Yield::share)
        .build();
  }

  private static DisplayTable roles(Map<String, ColumnRole> roles) {
    Map<String, ColumnRole> others = new LinkedHashMap<>(roles);
    others.values().removeIf(role -> role == ColumnRole.TEST);
    return DisplayTable.of(others.entrySet())
        .text("Column", Map.Entry::getKey)
        .text("Role", column -> column.getValue().word())
        .build();
  }

  private static DisplayTable tests(List<TestDefinition> tests) {
    return DisplayTable.of(tests)
        .text(Numbers.of(tests.size(), "test"), TestDefinition::name)
        .text("Step", TestDefinition::step)
        .text("Units", TestDefinition::units)
        .text("Low limit", test -> Double.isFinite(test.low()) ? Numbers.limit(test.low()) : "")
        .text("High limit", test -> Double.isFinite(test.high()) ? Numbers.limit(test.high()) : "")
        .text("", test -> test.lineage().patchy() ? "not in every file" : "")
        .build();
  }
}
