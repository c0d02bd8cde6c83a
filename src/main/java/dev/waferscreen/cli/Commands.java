package dev.waferscreen.cli;

import dev.waferscreen.internal.command.ImportCommand;
import dev.waferscreen.internal.command.InspectCommand;
import dev.waferscreen.internal.command.ScoreCommand;
import dev.waferscreen.internal.command.ScreenCommand;
import dev.waferscreen.internal.command.SimulateCommand;
import dev.waferscreen.internal.command.TrainCommand;
import dev.waferscreen.internal.learn.Shortlist;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.model.format.SqlExport;
import dev.waferscreen.internal.read.options.ReadArguments;
import dev.waferscreen.internal.read.options.TestFilter;
import dev.waferscreen.internal.result.OutputRequest;
import dev.waferscreen.internal.simulate.Simulation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The subcommands as picocli parses them. Each lists its options, turns them into a typed request,
 * and hands that to its class in {@code internal.command}.
 */
final class Commands {
  private Commands() {}

  /** A parsed command. Running it gives the text for the terminal. */
  abstract static class Action {
    @Option(
        names = "--" + JobFile.OPTION,
        paramLabel = "FILE",
        order = 99,
        description =
            "Reads further options from a job file, which has a line option=value for each, and"
                + " input=A,B for the inputs. The command line wins over it, and options of other"
                + " commands are ignored.")
    String config = "";

    /** What the program ends with once the command has run. */
    int exitCode;

    abstract String run(CommandContext context) throws IOException;
  }

  /** What run, fit and rank share. */
  abstract static class Learn extends Action {
    @Mixin OutputOptions output = new OutputOptions();
    @Mixin DieOptions dies = new DieOptions();
    @Mixin ReadArguments.Tests tests = new ReadArguments.Tests();
    @Mixin MethodOptions method = new MethodOptions();
    @Mixin TuneOptions tune = new TuneOptions();
    @Mixin ReadArguments files = new ReadArguments();

    String learn(
        TrainCommand.Goal goal,
        double tolerance,
        PredictionOptions predictions,
        CommandContext context)
        throws IOException {
      List<Method> methods = method.methods(tune);
      TrainCommand.Request request =
          new TrainCommand.Request(
              goal,
              dies.input(files.options(tests.filter())),
              methods,
              method.beside(methods),
              method.drift(),
              tune.request(),
              tolerance,
              predictions.output(output));
      return context.inSpark(job -> TrainCommand.run(job, request));
    }
  }

  @Command(
      name = "run",
      description =
          "Learns a model from labelled dies, scores every die, evaluates the model and writes a"
              + " report.")
  static final class Run extends Learn {
    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(CommandContext context) throws IOException {
      return learn(TrainCommand.Goal.PREDICTIONS, 0, predictions, context);
    }
  }

  @Command(
      name = "fit",
      description = "Learns a model as run does, but writes only the model and its tables.")
  static final class Fit extends Learn {
    @Override
    String run(CommandContext context) throws IOException {
      return learn(TrainCommand.Goal.MODEL, 0, new PredictionOptions(), context);
    }
  }

  @Command(
      name = "rank",
      description =
          "Does what run does, and also finds the fewest tests that predict nearly as well as all.")
  static final class Rank extends Learn {
    @Option(
        names = "--tolerance",
        paramLabel = "KAPPA",
        description =
            "How much kappa the shortlist of tests may lose against the full model, from 0 to 1."
                + " Default: 0.02.")
    double tolerance = Shortlist.TOLERANCE;

    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(CommandContext context) throws IOException {
      Shortlist.checkTolerance(tolerance);
      return learn(TrainCommand.Goal.SHORTLIST, tolerance, predictions, context);
    }
  }

  @Command(
      name = "score",
      description =
          "Applies a saved model to new dies, names the tests that have moved since its fit, and"
              + " evaluates it if the dies have labels.")
  static final class Score extends Action {
    @Option(
        names = "--model",
        paramLabel = "DIR",
        required = true,
        description =
            "The model to apply: the output folder of run, fit or rank, or a saved model's own"
                + " folder.")
    String model = "";

    @Option(
        names = "--retune",
        description =
            "Keeps the model's Cics, chooses new cutoffs from the labels of these dies, and saves"
                + " the retuned model with the result.")
    boolean retune;

    @Mixin OutputOptions output = new OutputOptions();
    @Mixin DieOptions dies = new DieOptions();
    @Mixin TuneOptions tune = new TuneOptions();
    @Mixin ReadArguments files = new ReadArguments();
    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(CommandContext context) throws IOException {
      if (!retune) {
        tune.requireOnlyBatches();
      }
      ScoreCommand.Request request =
          new ScoreCommand.Request(
              dies.input(files.options(TestFilter.ALL)),
              model,
              retune,
              tune.request(),
              predictions.output(output));
      return context.inSpark(job -> ScoreCommand.run(job, request));
    }
  }

  @Command(
      name = "screen",
      description =
          "Finds outliers among the dies that passed the tester, without labels and within a yield"
              + " budget, and names each wafer's pattern.")
  static final class Screen extends Action {
    private static final int EXIT_ON_HOLD = 3;

    @Mixin OutputOptions output = new OutputOptions();
    @Mixin OutlierOptions outliers = new OutlierOptions();
    @Mixin DieOptions dies = new DieOptions();
    @Mixin ReadArguments.Tests tests = new ReadArguments.Tests();
    @Mixin ReadArguments files = new ReadArguments();
    @Mixin InkOptions ink = new InkOptions();

    @Override
    String run(CommandContext context) throws IOException {
      ScreenCommand.Request request =
          new ScreenCommand.Request(
              dies.input(files.options(tests.filter())),
              outliers.passed,
              outliers.reference,
              outliers.settings(),
              outliers.heldPatterns(),
              new OutputRequest(
                  output.folder, output.earlier(), true, null, ink.ink(), ink.rebin()));
      ScreenCommand.Result result = context.inSpark(job -> ScreenCommand.run(job, request));
      exitCode = result.holds() && outliers.failOnHold ? EXIT_ON_HOLD : 0;
      return result.text();
    }
  }

  @Command(
      name = "import",
      description =
          "Adds files to a lot table, which is a Parquet folder that later commands read faster.")
  static final class Import extends Action {
    @Parameters(
        arity = "1..*",
        paramLabel = "INPUT",
        description =
            "The dies to import: STDF, ATDF or CSV, as files, archives, folders or globs. A table"
                + " of Spark's catalog is written as table:db.lots.")
    List<String> inputs = new ArrayList<>();

    @Option(
        names = "--out",
        paramLabel = "DIR",
        required = true,
        description =
            "The folder of the lot table. It is created if it does not exist, and otherwise added"
                + " to.")
    String out = "";

    @Mixin ReadArguments.Tests tests = new ReadArguments.Tests();
    @Mixin ReadArguments files = new ReadArguments();

    @Override
    String run(CommandContext context) throws IOException {
      ImportCommand.Request request =
          new ImportCommand.Request(inputs, files.options(tests.filter()), out);
      return context.inSpark(job -> ImportCommand.run(job, request));
    }
  }

  @Command(
      name = "inspect",
      description =
          "Shows what Waferscreen reads from data files. Given a model, shows its Cics as limits,"
              + " or exports it.")
  static final class Inspect extends Action {
    @Parameters(
        index = "0",
        paramLabel = "PATH",
        description =
            "A saved model, an output folder that holds one, or data: a file, an archive, a folder,"
                + " a glob or table:db.lots.")
    String path = "";

    @Parameters(
        index = "1..*",
        paramLabel = "MORE",
        description = "Further data, which is read together with the first.")
    List<String> more = new ArrayList<>();

    @Option(
        names = "--format",
        paramLabel = "FORM",
        description =
            "What to print: text for people, json for programs, or sql for a model as an SQL"
                + " expression. Default: text.")
    InspectCommand.Format format = InspectCommand.Format.TEXT;

    @Option(
        names = "--dialect",
        paramLabel = "NAME",
        description =
            "How --format sql quotes names: ansi uses double quotes, and spark uses backticks."
                + " Default: ansi.")
    SqlExport.Dialect dialect = SqlExport.Dialect.ANSI;

    @Option(
        names = "--value",
        paramLabel = "NAME",
        description =
            "What the expression of --format sql computes: prediction or score. Default:"
                + " prediction.")
    InspectCommand.Value value = InspectCommand.Value.PREDICTION;

    @Mixin ReadArguments.Tests tests = new ReadArguments.Tests();
    @Mixin ReadArguments files = new ReadArguments();

    @Override
    String run(CommandContext context) throws IOException {
      List<String> paths = Stream.concat(Stream.of(path), more.stream()).toList();
      InspectCommand.Request request =
          new InspectCommand.Request(paths, format, dialect, value, files.options(tests.filter()));
      Configuration hadoop = SparkSessions.hadoop();
      return InspectCommand.isModel(request, hadoop)
          ? InspectCommand.model(request, hadoop)
          : context.inSpark(job -> InspectCommand.data(job, request));
    }
  }

  @Command(
      name = "simulate",
      description = "Writes simulated dies as Parquet, for trying out the other commands.")
  static final class Simulate extends Action {
    @Mixin OutputOptions output = new OutputOptions();

    @Option(
        names = "--dies",
        paramLabel = "N",
        description = "How many dies to write. Default: 10000.")
    long dies = 10_000;

    @Option(
        names = "--tests",
        paramLabel = "N",
        description =
            "How many tests each die has, up to 20000. Lots with the same number are of one"
                + " product, so a model of one can score another. Default: 50.")
    int tests = 50;

    @Option(
        names = "--dies-per-wafer",
        paramLabel = "N",
        description = "How many dies a wafer has. A lot has 25 wafers. Default: 600.")
    int diesPerWafer = 600;

    @Option(
        names = "--defects",
        paramLabel = "KIND",
        description =
            "How defects show. With clamp, they pin some tests to one value. With tails, they push"
                + " some tests far out. mixed has both, and defects that no test shows. Default:"
                + " mixed.")
    Simulation.Defects defects = Simulation.Defects.MIXED;

    @Option(
        names = "--shift",
        paramLabel = "SIGMAS",
        description =
            "Moves every test by this many standard deviations, as a drifting process would."
                + " Default: 0.")
    double shift;

    @Option(
        names = "--wafer-variation",
        paramLabel = "SIGMAS",
        description =
            "How much the wafers differ in the level of their tests, in standard deviations from 0"
                + " to 3. Their defect rates then differ too. Default: 0.")
    double variation;

    @Option(
        names = "--unlabelled",
        description =
            "Leaves out the label column, as in a new lot whose defects are not yet known.")
    boolean unlabelled;

    @Option(
        names = "--seed",
        paramLabel = "N",
        description =
            "The seed of the simulation. Another seed gives other lots of the same product."
                + " Default: 1.")
    long seed = 1;

    @Override
    String run(CommandContext context) throws IOException {
      Simulation simulation =
          new Simulation(dies, tests, diesPerWafer, defects, shift, seed, variation);
      SimulateCommand.Request request =
          new SimulateCommand.Request(simulation, !unlabelled, output.folder, output.earlier());
      return context.inSpark(job -> SimulateCommand.run(job, request));
    }
  }
}
