package dev.waferscreen.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.Manual;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The CSV files that the manual prints. */
class ManualCsvTest {
  @TempDir Path folder;

  private JsonNode inspected(String words) throws IOException {
    Path file = Files.writeString(folder.resolve("lot.csv"), Manual.block(words));
    return Json.parse(Cli.ok("inspect", file, "--format json"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hard_bin,idd,vth", "LOT_ID:L7"})
  void anExampleHasOnePassAndOneFail(String words) throws IOException {
    JsonNode read = inspected(words);

    assertThat(read.findValue("passed").asInt()).isEqualTo(1);
    assertThat(read.findValue("failed").asInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"datalog.csv, Spalte;Zeile", "final-test.csv, 'y,outcome'"})
  void anExcerptIsTheStartOfItsSample(String sample, String words) throws IOException {
    assertThat(Path.of("data-samples", sample)).content().startsWith(Manual.block(words));
  }
}
