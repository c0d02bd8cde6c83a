package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Manual;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the manual's page of options from their descriptions. */
class OptionsPageTest {
  private static final String HEAD =
      """
      # Options

      <!-- OptionsPageTest writes this page from the code: do not edit it. -->

      Each of these can also stand in a [job file](commands.md#job-files). `--help` prints the same for one command.
      """;

  /** Options that the same commands take form a section, which is named after one of them. */
  private static final List<Map.Entry<String, String>> TITLES =
      List.of(
          Map.entry("--config", "Every command"),
          Map.entry("--overwrite", "The result"),
          Map.entry("--retest", "Reading files"),
          Map.entry("--features", "Choosing tests"),
          Map.entry("--label", "Choosing dies and labels"),
          Map.entry("--budget", "Screening"),
          Map.entry("--method", "Learning"),
          Map.entry("--objective", "The holdout and the cutoffs"),
          Map.entry("--tolerance", "Ranking"),
          Map.entry("--model", "Scoring"),
          Map.entry("--explain", "Predictions"),
          Map.entry("--ink-maps", "Ink maps and STDF copies"),
          Map.entry("--out", "Importing"),
          Map.entry("--format", "Inspecting"),
          Map.entry("--dies", "Simulating"));

  private static String row(OptionSpec option) {
    String value = option.arity().max() == 0 ? "" : " " + option.paramLabel().replace("|", "\\|");
    return "| `"
        + option.longestName()
        + value
        + "` | "
        + Manual.cell(String.join(" ", option.description()))
        + " |";
  }

  @Test
  void thePageListsEveryOption() throws IOException {
    Map<String, List<String>> commandsByRow = new LinkedHashMap<>();
    Main.parser()
        .getSubcommands()
        .forEach(
            (name, command) -> {
              for (OptionSpec option : command.getCommandSpec().options()) {
                commandsByRow
                    .computeIfAbsent(row(option), unused -> new ArrayList<>())
                    .add("`" + name + "`");
              }
            });
    Map<List<String>, List<String>> sections = new LinkedHashMap<>();
    commandsByRow.forEach(
        (row, commands) ->
            sections.computeIfAbsent(commands, unused -> new ArrayList<>()).add(row));
    StringBuilder page = new StringBuilder(HEAD);
    for (Map.Entry<String, String> title : TITLES) {
      List<String> commands =
          sections.keySet().stream()
              .filter(
                  key ->
                      sections.get(key).stream()
                          .anyMatch(row -> row.matches("\\| `" + title.getKey() + "[ `].*")))
              .findFirst()
              .orElseThrow();
      page.append("\n## ")
          .append(title.getValue())
          .append("\n\nOf ")
          .append(String.join(", ", commands))
          .append(".\n\n| Option | Meaning |\n|---|---|\n")
          .append(String.join("\n", sections.remove(commands)))
          .append('\n');
    }

    assertThat(sections).as("the sections without a title").isEmpty();
    Manual.requireGenerated(Path.of("docs/reference/options.md"), page.toString());
  }
}
