package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.learn.Methods;
import dev.waferscreen.internal.learn.joint.JointMethod;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** From a command line to settings, without Spark. */
class OptionsTest {
  @TempDir Path folder;

  private static <T> T parsed(Class<T> command, Object... words) {
    CommandLine line = Main.parser();
    try {
      String[] args = JobFile.expand(line, Cli.words(words).toArray(String[]::new));
      return command.cast(line.parseArgs(args).subcommand().commandSpec().userObject());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Commands.Run run(String options) {
    return parsed(Commands.Run.class, "run lot --out result " + options);
  }

  private static List<Method> methods(String options) {
    Commands.Run run = run(options);
    run.method.drift();
    run.tune.request();
    return run.method.methods(run.tune);
  }

  private static OutlierOptions screen(String options) {
    return parsed(Commands.Screen.class, "screen lot --out result " + options).outliers;
  }

  @ParameterizedTest
  @CsvSource({
    "'', paper weighted",
    "--method AUTO --bins 5, paper weighted",
    "--bins 5, paper",
    "--max-cics 5, weighted",
    "--bins 5 --max-cics 5, paper weighted",
    "--use-places false, joint",
    "--method joint --max-cics 5, joint"
  })
  void anOptionOfOneMethodAloneSelectsIt(String options, String methods) {
    assertThat(methods(options)).extracting(Method::name).containsExactly(methods.split(" "));
  }

  @Test
  void theJointMethodTakesItsOwnOptionsAndThoseOfTheWeightedOne() {
    assertThat(methods("--use-places false --max-cics 7 --max-tests 3"))
        .containsExactly(new JointMethod(7, 3, false, true, null, null));
  }

  @Test
  void theMethodsOfAutoAreShownBesideTheJointOne() {
    String options = "--use-places false --max-cics 7 --max-tests 3";
    assertThat(run(options).method.beside(methods(options)))
        .extracting(Method::name)
        .containsExactly("paper", "weighted");
  }

  @Test
  void everyMethodCanBeNamedAndThenHasItsDefaults() {
    assertThat(Methods.all(null, null))
        .allSatisfy(
            method -> assertThat(methods("--method " + method.name())).containsExactly(method));
  }

  @Test
  void aShareMayBeWrittenAsAPercentage() {
    assertThat(methods("--min-defective-share 30% --max-good-share 0.5%"))
        .isEqualTo(methods("--min-defective-share 0.3 --max-good-share 0.005"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "--method forest | choose from paper, weighted, joint, auto",
        "--method weighted --bins 5 | an option of the paper method",
        "--method joint --bins 5 | an option of the paper method",
        "--method paper --use-places true | an option of the joint method",
        "--bins 5 --use-places true | an option of the joint method",
        "--bins 200000 | it must be from 3 to 100000",
        "--method joint --max-tests 300 | it must be from 1 to 256",
        "--max-good-share lots | is not a share",
        "--scale-by mean | without --scale-within",
        "--split-column part --train-good 5 | the column says which dies train",
        "--split-column part --holdout 20% | the column says which dies are held out"
      })
  void refusesOptionsOfLearningThatCannotHold(String options, String message) {
    assertThatThrownBy(() -> methods(options)).hasMessageContaining(message);
  }

  @Test
  void theScreensTakeTheirOptions() {
    OutlierOptions options =
        screen(
            "--rules gdbn,pat --budget 0.5% --bad-share 0.75 --window 5 --components 2 --reference"
                + " a --reference b --passed ok");

    assertThat(options.settings())
        .isEqualTo(
            new OutlierSettings(List.of(Rule.PAT, Rule.GDBN), LimitPolicy.of(0.005), 0.75, 5, 2));
    assertThat(options.reference).containsExactly("a", "b");
    assertThat(options.passed).isEqualTo("ok");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--budget 1 | give a share",
        "--budget 51% | give a share from 0.0001% to 50%",
        "--budget 1% --sigmas 6 | both --budget and --sigmas",
        "--sigmas 1 | from 2 to 1000",
        "--rules pot | pat",
        "--window 4 | 3 or 5",
        "--bad-share 50 | above 0 and up to 1"
      })
  void refusesOptionsOfTheScreensThatCannotHold(String options, String message) {
    assertThatThrownBy(() -> screen(options).settings()).hasMessageContaining(message);
  }

  private Commands.Run runWithJobFile(String options, String... lines) throws IOException {
    Path job = Files.write(folder.resolve("job"), List.of(lines));
    return parsed(Commands.Run.class, "run " + options + " --config", job);
  }

  @Test
  void aJobFileMayGiveTheInputsAndARequiredOption() throws IOException {
    Commands.Run run = runWithJobFile("--seed 7", "input=a, b", "out=there");

    assertThat(run.dies.inputs).containsExactly("a", "b");
    assertThat(run.output.folder).isEqualTo("there");
  }

  @Test
  void theCommandLineWinsOverAJobFile() throws IOException {
    assertThat(runWithJobFile("lot --out o --seed 7", "seed=5").tune.seed).isEqualTo(7);
  }

  @Test
  void aBackslashInAJobFileIsPlainText() throws IOException {
    assertThat(runWithJobFile("lot --out o", "label=c\\d").dies.label).isEqualTo("c\\d");
  }

  @Test
  void aJobFileMayHoldTheOptionsOfOtherCommands() throws IOException {
    assertThat(runWithJobFile("lot --out o", "budget=2%", "seed=5").tune.seed).isEqualTo(5);
  }

  @Test
  void aScoreTakesAJobFilesObjectiveOnlyWhenItRetunes() throws IOException {
    Path job =
        Files.write(folder.resolve("job"), List.of("objective=accuracy", "model=m", "out=o"));

    assertThat(parsed(Commands.Score.class, "score lot --config", job).tune.objective).isNull();
    assertThat(parsed(Commands.Score.class, "score lot --retune --config", job).tune.objective)
        .isEqualTo("accuracy");
  }
}
