package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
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

  @Test
  void refusesALotThatLacksACicsTestAndADamagedOrNewerModel() throws IOException {
    Path result = folder.resolve("result");
    Cli.ok("fit", IRIS, "--cics petal_width --out", result);
    Path data = result.resolve("model/data/model.jsonl");
    String saved = Files.readString(data);

    assertThat(
            Cli.refused("score data-samples/lot --model", result, "--out", folder.resolve("out")))
        .contains("Cannot find the Cic's test 'petal_width'");
    Files.writeString(data, saved.replace("\"points\":1", "\"points\":2"));
    assertThat(Cli.refused("inspect", result)).contains("it is damaged");
    Files.writeString(data, saved.replace("\"formatVersion\":1", "\"formatVersion\":4"));
    assertThat(Cli.refused("inspect", result)).contains("format version 4 is newer");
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
  void theHelpNamesItsOwnOptions() {
    assertThat(Cli.ok("run --help"))
        .contains("-h, --help", "--max-good-share")
        .doesNotContain("${");
    assertThat(Cli.ok("--version")).startsWith("waferscreen 0.");
  }
}
