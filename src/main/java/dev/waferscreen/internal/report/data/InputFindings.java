package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.column.ColumnRole;
import java.util.List;
import java.util.Map;

/** What {@code inspect} found in data files. */
public record InputFindings(
    InputSummary input,
    List<TestDefinition> tests,
    Map<String, ColumnRole> roles,
    List<Warning> warnings) {}
