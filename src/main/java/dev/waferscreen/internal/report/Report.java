package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.table.Table;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a command has to say, in each form.
 *
 * @param tables by file name
 * @param page null for a command that draws none
 */
public record Report(
    Map<String, Table> tables, ObjectNode summary, @Nullable String page, String terminal) {
  /** Of a command that learns or applies a model. */
  public static Report of(Findings findings, @Nullable Pictures pictures) {
    return new Report(
        ResultTables.of(findings),
        SummaryJson.of(findings),
        pictures == null ? null : HtmlReport.html(findings, pictures),
        TerminalText.summary(findings));
  }

  /** Of the {@code screen} command. */
  public static Report of(OutlierFindings findings, Evidence evidence, WaferLayout layout) {
    return new Report(
        OutlierTables.of(findings),
        OutlierJson.of(findings),
        OutlierPage.html(findings, evidence, layout),
        OutlierText.summary(findings));
  }
}
