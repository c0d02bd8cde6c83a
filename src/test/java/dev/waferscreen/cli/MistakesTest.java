package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
  private static final String IRIS = "data-samples/iris.csv --label species --defective setosa";
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "data-samples/lots | The nearest name is 'lot'",
        "data-samples/lot --label lable | The nearest name is 'label'",
        "data-samples/lot --bin 5 | The nearest name is '--bins'",
        "data-samples/lot --where label=0 | one class only",
        "data-samples/lot --where wafre=1 | Cannot use --where",
        "data-samples/lot --exclude S* | Cannot find a numeric test",
        "data-samples/lot --train-defective 9000 | Cannot draw 9000 defective dies",
        "data-samples/lot --min-defective-share 0.99 | the nearest miss is",
        "data-samples/lot --ink-maps | Give --notch",
        "data-samples/iris.csv --label species | has the values 'setosa', 'versicolor', 'virginica'"
      })
  void namesTheCauseAndWritesNothing(String args, String message) {
    assertThat(Cli.refused("run", args, "--out", folder.resolve("out"))).contains(message);
    assertThat(folder).isEmptyDirectory();
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class WithAFittedModel {
    private Path fitted;

    @BeforeAll
    void fit(@TempDir Path shared) {
      fitted = shared.resolve("fitted");
      Cli.ok("fit", IRIS, "--cics petal_width --out", fitted);
    }

    /** A copy of the result, with some text of its model replaced. */
    private Path edited(String text, String replacement) throws IOException {
      Path copy = folder.resolve("edited");
      FileUtils.copyDirectory(fitted.toFile(), copy.toFile());
      Path data = copy.resolve("model/data/model.jsonl");
      Files.writeString(data, Files.readString(data).replace(text, replacement));
      return copy;
    }

    @Test
    void refusesALotThatLacksACicsTest() {
      assertThat(
              Cli.refused("score data-samples/lot --model", fitted, "--out", folder.resolve("out")))
          .contains("Cannot find the Cic's test 'petal_width'");
    }

    @Test
    void refusesADamagedModel() throws IOException {
      assertThat(Cli.refused("inspect", edited("\"points\":1", "\"points\":2")))
          .contains("it is damaged");
    }

    @Test
    void refusesAModelOfANewerFormat() throws IOException {
      assertThat(Cli.refused("inspect", edited("\"formatVersion\":1", "\"formatVersion\":4")))
          .contains("format version 4 is newer");
    }
  }

  @Test
  void namesAnUnknownOptionInAJobFile() throws IOException {
    Path job = Files.writeString(folder.resolve("job.properties"), "metod=paper");

    assertThat(Cli.refused("run --config", job)).contains("The nearest name is 'method'");
  }

  @Test
  void showsTheWarningsWhenTheRunThenFails() throws IOException {
    Path csv = Files.writeString(folder.resolve("lot.csv"), "a,label\n1.5V,0\n2.5V,1\n");

    assertThat(Cli.refused("run", csv, "--out", folder.resolve("out")))
        .containsSubsequence("Warning: The column 'a' is no test", "Cannot find a numeric test");
  }

  @Test
  void aScoreRefusesAnObjectiveThatItWouldNotUse() {
    assertThat(Cli.refused("score lot --model m --out o --objective accuracy"))
        .contains("without --retune");
  }
}
