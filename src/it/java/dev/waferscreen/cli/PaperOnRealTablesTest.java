package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaperOnRealTablesTest {
  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "secom-autocics",
        "secom-batches",
        "steel-unrounded",
        "steel-findcics",
        "steel-qmax",
        "steel-qmin"
      })
  void agreesWithAnIndependentImplementation(String name) throws IOException {
    JsonNode cases = Json.parse(Files.readString(SharedData.file("../expected/paper-cases.json")));
    JsonNode expected =
        cases.findParents("name").stream()
            .filter(each -> each.get("name").asText().equals(name))
            .findFirst()
            .orElseThrow();

    JsonNode summary =
        Cli.summary(
            out,
            "fit --method paper",
            SharedData.file("tables/" + expected.get("table").asText()),
            expected.get("options").asText());

    expected.properties().stream()
        .filter(field -> !Set.of("name", "table", "options").contains(field.getKey()))
        .forEach(
            field -> assertHolds(summary.path(field.getKey()), field.getValue(), field.getKey()));
  }

  private static void assertHolds(JsonNode actual, JsonNode expected, String path) {
    if (expected.isArray()) {
      assertThat(actual.size()).as(path).isEqualTo(expected.size());
      IntStream.range(0, expected.size())
          .forEach(i -> assertHolds(actual.get(i), expected.get(i), path + "/" + i));
    } else if (expected.isObject()) {
      expected
          .properties()
          .forEach(
              field ->
                  assertHolds(
                      actual.path(field.getKey()), field.getValue(), path + "/" + field.getKey()));
    } else if (expected.isNumber()) {
      assertThat(actual.asDouble(Double.NaN))
          .as(path)
          .isCloseTo(expected.asDouble(), within(1e-12));
    } else {
      assertThat(actual).as(path).isEqualTo(expected);
    }
  }

  @Test
  void saysThatThePapersMethodIsNoBetterThanChanceOnSecom() {
    assertThat(Cli.ok("fit --method paper", SharedData.file("tables/secom.csv.gz"), "--out", out))
        .contains("cannot be told from chance");
  }
}
