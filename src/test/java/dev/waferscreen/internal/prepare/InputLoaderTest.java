package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a file to the dies that a command works on. */
class InputLoaderTest {
  private static final Labelling NO_OPTIONS = new Labelling("", List.of(), List.of(), List.of());

  private static final String ONE_DIE =
      """
      x,y,idd
      0,0,1.5
      """;

  @TempDir java.nio.file.Path folder;

  private InputLoader loader(String csv, String where, String before) throws IOException {
    String file = Files.writeString(folder.resolve("lot.csv"), csv).toString();
    Job job =
        new Job(
            TestSpark.session(),
            new Invocation("test", List.of(), Map.of()),
            new Warnings(),
            progress -> {});
    return new InputLoader(
        job, new InputRequest(List.of(file), ReadOptions.DEFAULT, NO_OPTIONS, where, before));
  }

  private org.apache.hadoop.fs.Path scratch() {
    return new org.apache.hadoop.fs.Path(folder.resolve("scratch").toUri());
  }

  @Test
  void filtersChooseTheDiesToLearnFromAndTheWholeWaferIsKeptForItsMap() throws IOException {
    String csv =
        """
        X_COORD,Y_COORD,hard_bin,early,late
        0,0,1,1.5,2.5
        1,0,5,1.5,2.5
        2,0,5,1.5,
        3,0,1,1.5,2.5
        """;

    PreparedInput prepared = loader(csv, "X_COORD < 3", "late").toLearn(List.of(), scratch());

    assertThat(prepared.dies().tests().names()).containsExactly("early");
    assertThat(TestSpark.sorted(prepared.dies().table(), "x", DieTable.LABEL))
        .containsExactly("0,0", "1,1");
    assertThat(prepared.summary().overview().all().dies()).isEqualTo(4);
  }

  @Test
  void passedOnlyAddsFails() throws IOException {
    String csv =
        """
        x,y,hard_bin,DEFECT,idd
        0,0,5,OK,1.5
        1,0,1,open,1.5
        2,0,1,,1.5
        3,0,1,OK,1.5
        4,0,,OK,1.5
        """;

    PreparedInput prepared = loader(csv, "", "").toScreen("DEFECT = 'OK'", scratch());

    Dataset<Row> verdicts =
        prepared.dies().table().select(col("x"), prepared.dies().unfiltered().passed());
    assertThat(TestSpark.sorted(verdicts))
        .containsExactly("0,false", "1,false", "2,null", "3,true", "4,null");
  }

  @Test
  void aScreenTakesNoBinForALabel() throws IOException {
    String csv =
        """
        x,y,hard_bin,idd
        0,0,5,1.5
        1,0,1,1.5
        """;
    assertThat(loader(csv, "", "").toScreen("idd > 0", scratch()).labelling()).isNull();
  }

  @Test
  void aConditionThatSparkCannotReadIsTheUsersMistake() {
    assertThatThrownBy(() -> loader(ONE_DIE, "", "").toScreen("DEFEKT = 1", scratch()))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("Cannot use --passed \"DEFEKT = 1\"");
  }

  @Test
  void aReferenceOfAnotherProductIsRefused() {
    List<TestDefinition> tests = List.of(TestDefinition.of("leak", ""));

    assertThatThrownBy(() -> loader(ONE_DIE, "", "").toCompare(tests, "", scratch()))
        .hasMessage("Cannot use the reference: it has none of the tests 'leak'.");
  }
}
