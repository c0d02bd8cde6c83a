package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.message.Warning;
import java.util.List;
import java.util.Map;

/** What every result records: the command, its input, the software's versions and the warnings. */
public record RunInfo(
    Invocation invocation,
    InputSummary input,
    Map<String, String> versions,
    List<Warning> warnings) {
  public List<Warning> doubts() {
    return warnings.stream().filter(Warning::isDoubt).toList();
  }

  /** Choosing a format asks for the maps too. */
  public boolean hasInkMaps() {
    return Boolean.parseBoolean(invocation.options().get("ink-maps")) || hasOption("ink-format");
  }

  /** Whether the user gave an option, which is named without its dashes. */
  public boolean hasOption(String name) {
    return invocation.values().containsKey(name);
  }
}
