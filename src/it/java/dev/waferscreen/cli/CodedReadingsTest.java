package dev.waferscreen.cli;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The methods on a test that logs a code, such as 9.91e37, where it has no reading. */
class CodedReadingsTest {
  @TempDir Path folder;

  /** One die in sixteen is defective. Its vth is off its idd, which is otherwise the same. */
  private static Dataset<Row> related() {
    return TestSpark.session()
        .range(0, 2400, 1, 2)
        .selectExpr("id part_id", "int(id % 16 = 0) label", "20 + randn(1) idd")
        .selectExpr("*", "idd + 0.05 * randn(2) + label * if(part_id % 32 = 0, 0.5, -0.5) vth");
  }

  private static JsonNode summary(Path folder, Dataset<Row> dies, Object... command)
      throws IOException {
    Path lot = folder.resolve("dies");
    dies.write().parquet(lot.toString());
    return Cli.summary(folder.resolve("out"), Cli.words(command), lot);
  }

  @Nested
  @ParameterizedClass
  @CsvSource({
    "joint, vth, 9.91e37",
    "joint, vth, -999",
    "weighted, vth + 9 * label, 9.91e37",
    "paper --bins 3, vth + 9 * label, 9.91e37",
    "paper --bins 3, vth + 9 * label, -999999"
  })
  class ACodeOnAFewDiesOfBothClasses {
    private static JsonNode summary;

    @Parameter(0)
    String method;

    @Parameter(1)
    String vth;

    @Parameter(2)
    double code;

    @BeforeParameterizedClassInvocation
    static void run(String method, String vth, double code, @TempDir Path here) throws IOException {
      Column coded = expr("if(part_id % 251 = 0, " + code + "d, " + vth + ")");
      summary = summary(here, related().withColumn("vth", coded), "run --method", method);
    }

    @Test
    void doesNotBlindTheMethod() {
      assertThat(summary.at("/holdout/kappa").asDouble()).isGreaterThan(0.85);
    }

    @Test
    void isNamedInAWarning() {
      assertThat(summary.get("warnings").toString()).contains("'vth' has " + Numbers.limit(code));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "weighted", "joint"})
  void aCodeThatTheDefectiveDiesPileUpOnStaysEvidence(String method) throws IOException {
    Dataset<Row> dies = related().withColumn("vth", expr("if(label = 1, 9.91e37d, vth)"));

    JsonNode summary = summary(folder, dies, "run --method", method);

    assertThat(summary.at("/holdout/kappa").asDouble()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "lot"})
  void aModelThatLetsDiesWithACodePassIsInDoubt(String scaling) throws IOException {
    Dataset<Row> dies = related().selectExpr("'L' lot", "part_id", "label", "vth - 9 * label vth");
    Path earlier = folder.resolve("earlier");
    Path model = folder.resolve("model");
    dies.write().parquet(earlier.toString());
    Cli.ok("fit --method paper --bins 3 --scale-within", scaling, earlier, "--out", model);
    Dataset<Row> coded = dies.withColumn("vth", expr("if(part_id in (1, 2), 9.91e37d, vth)"));

    JsonNode summary = summary(folder, coded, "score --model", model);

    assertThat(summary.get("warning_details"))
        .filteredOn(warning -> warning.get("weight").asText().equals("doubt"))
        .extracting(warning -> warning.get("text").asText())
        .anyMatch(text -> text.contains("'vth' has 9.91e+37 on 2 dies, 2 not flagged"));
  }
}
