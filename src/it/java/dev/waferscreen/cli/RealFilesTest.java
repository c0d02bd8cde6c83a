package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code screen} without any option, on files from real testers. */
class RealFilesTest {
  @TempDir Path folder;

  @Test
  void aFractionThatTheTesterShowsInPercentIsWrittenSo() throws IOException {
    Cli.summary(folder.resolve("out"), "screen", SharedData.file("stdf/lot2.stdf.gz"));

    assertThat(Files.readString(folder.resolve("out/report.html")))
        .containsPattern("1520_Max_duty_cycle_MAX_DUT</td>.*<td>98\\.\\d+ %</td>.*<td>95.5 %</td>");
  }

  @Nested
  @ParameterizedClass
  @ValueSource(
      strings = {
        "stdf/lot2.stdf.gz",
        "stdf/lot3.stdf.gz",
        "stdf/a595.stdf.gz",
        "stdf/final-test-4-sites.stdf.gz",
        "tables/htp.csv.gz"
      })
  class ARealFile {
    private static JsonNode summary;

    @Parameter String file;

    @BeforeParameterizedClassInvocation
    static void screen(String file, @TempDir Path out) throws IOException {
      summary = Cli.summary(out, "screen", SharedData.file(file));
    }

    @Test
    void endsInNoDoubt() {
      assertThat(summary.get("warning_details").findValuesAsText("weight")).doesNotContain("doubt");
    }

    @Test
    void hasUnderFivePercentOfSuspects() {
      double suspects =
          summary.get("flagged").asDouble() + summary.get("suspects_not_flagged").asDouble();

      assertThat(suspects).isLessThan(0.05 * summary.get("screened").asDouble());
    }
  }
}
