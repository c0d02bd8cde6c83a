package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The paper's own results on Fisher's iris data, with one species in turn as the defective class.
 */
class PaperCasesTest {
  @TempDir Path out;

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # species,  tp, fp, tn, fn, kappa
          setosa,     18,  0, 99,  2, 0.937
          versicolor, 13,  1, 98,  7, 0.727
          virginica,  13,  0, 99,  7, 0.756
          """)
  void givesThePapersIrisTable(String species, int tp, int fp, int tn, int fn, double kappa)
      throws IOException {
    JsonNode tuned =
        Cli.summary(
                out,
                "fit data-samples/iris.csv --label species --bins 5 --cics"
                    + " petal_length,petal_width",
                "--defective " + species,
                "--split-column split_" + species)
            .get("tuned");

    assertThat(Stream.of("tp", "fp", "tn", "fn").map(count -> tuned.get(count).asInt()))
        .containsExactly(tp, fp, tn, fn);
    assertThat(tuned.get("kappa").asDouble()).isCloseTo(kappa, within(0.0005));
  }
}
