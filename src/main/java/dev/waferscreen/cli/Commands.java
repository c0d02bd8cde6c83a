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
import dev.waferscreen.internal.read.lot.ReadArguments;
import dev.waferscreen.internal.read.lot.TestFilter;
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

/** The commands, and which options each takes. */
final class Commands {
  private Commands() {}

  /** A parsed command, which gives the text for the terminal. */
  abstract static class Action {
    @Option(
        names = "--" + JobFile.OPTION,
        paramLabel = "FILE",
        order = 99,
        description = "A job file of option=value lines.")
    String config = "";

    /** What the program ends with once the command has run. */
    int exitCode;

    abstract String run(SparkSessions.Call call) throws IOException;
  }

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
        SparkSessions.Call call)
        throws IOException {
      List<Method> methods = method.methods(tune);
      TrainCommand.Request request =
          new TrainCommand.Request(
              goal,
              dies.input(files.options(tests.filter())),
              methods,
              method.beside(methods),
              method.drift(),
              tune.tuner(),
              tolerance,
              predictions.output(output));
      return call.inSpark(job -> TrainCommand.run(job, request));
    }
  }

  @Command(name = "run", description = "Fit a model, score every die, evaluate and report.")
  static final class Run extends Learn {
    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(SparkSessions.Call call) throws IOException {
      return learn(TrainCommand.Goal.PREDICTIONS, 0, predictions, call);
    }
  }

  @Command(name = "fit", description = "Write only the model and its tables.")
  static final class Fit extends Learn {
    @Override
    String run(SparkSessions.Call call) throws IOException {
      return learn(TrainCommand.Goal.MODEL, 0, new PredictionOptions(), call);
    }
  }

  @Command(name = "rank", description = "Rank the tests, and find the fewest that do the job.")
  static final class Rank extends Learn {
    @Option(
        names = "--tolerance",
        paramLabel = "KAPPA",
        description = "The kappa that fewer tests may cost (0.02).")
    double tolerance = Shortlist.TOLERANCE;

    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(SparkSessions.Call call) throws IOException {
      Shortlist.checkTolerance(tolerance);
      return learn(TrainCommand.Goal.SHORTLIST, tolerance, predictions, call);
    }
  }

  @Command(name = "score", description = "Apply a model to a new lot; with labels, evaluate it.")
  static final class Score extends Action {
    @Option(
        names = "--model",
        paramLabel = "DIR",
        required = true,
        description = "A model, or the result that holds it.")
    String model = "";

    @Option(
        names = "--retune",
        description = "Optimize the cutoffs on this lot's labels, and save that model too.")
    boolean retune;

    @Mixin OutputOptions output = new OutputOptions();
    @Mixin DieOptions dies = new DieOptions();
    @Mixin TuneOptions tune = new TuneOptions();
    @Mixin ReadArguments files = new ReadArguments();
    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(SparkSessions.Call call) throws IOException {
      if (!retune) {
        tune.requireOnlyBatches();
      }
      ScoreCommand.Request request =
          new ScoreCommand.Request(
              dies.input(files.options(TestFilter.ALL)),
              model,
              retune,
              tune.tuner(),
              predictions.output(output));
      return call.inSpark(job -> ScoreCommand.run(job, request));
    }
  }

  @Command(
      name = "screen",
      description =
          "Find outliers among the passing dies, without labels and within a yield budget.")
  static final class ScreenLot extends Action {
    private static final int HOLD = 3;

    @Mixin OutputOptions output = new OutputOptions();
    @Mixin OutlierOptions outliers = new OutlierOptions();
    @Mixin DieOptions dies = new DieOptions();
    @Mixin ReadArguments.Tests tests = new ReadArguments.Tests();
    @Mixin ReadArguments files = new ReadArguments();
    @Mixin InkOptions ink = new InkOptions();

    @Override
    String run(SparkSessions.Call call) throws IOException {
      ScreenCommand.Request request =
          new ScreenCommand.Request(
              dies.input(files.options(tests.filter())),
              outliers.passed,
              outliers.reference,
              outliers.settings(),
              outliers.heldPatterns(),
              new OutputRequest(
                  output.folder, output.earlier(), true, null, ink.ink(), ink.rebin()));
      ScreenCommand.Result result = call.inSpark(job -> ScreenCommand.run(job, request));
      exitCode = result.holds() && outliers.failOnHold ? HOLD : 0;
      return result.text();
    }
  }

  @Command(name = "import", description = "Add STDF or CSV files to a Parquet lot table.")
  static final class Import extends Action {
    @Parameters(
        arity = "1..*",
        paramLabel = "INPUT",
        description =
            "STDF, ATDF or CSV: files, archives, folders or globs. Or a table of the catalog, as"
                + " table:db.lots.")
    List<String> inputs = new ArrayList<>();

    @Option(
        names = "--out",
        paramLabel = "DIR",
        required = true,
        description = "The lot table, new or to add to.")
    String out = "";

    @Mixin ReadArguments.Tests tests = new ReadArguments.Tests();
    @Mixin ReadArguments files = new ReadArguments();

    @Override
    String run(SparkSessions.Call call) throws IOException {
      ImportCommand.Request request =
          new ImportCommand.Request(inputs, files.options(tests.filter()), out);
      return call.inSpark(job -> ImportCommand.run(job, request));
    }
  }

  @Command(
      name = "inspect",
      description =
          "Show what is read from data files; or show a model's Cics as limits, or export it.")
  static final class Inspect extends Action {
    @Parameters(
        index = "0",
        paramLabel = "PATH",
        description =
            "A model, the result that holds it, or data: a file, folder, glob or table:db.lots.")
    String path = "";

    @Parameters(index = "1..*", paramLabel = "MORE", description = "Further data.")
    List<String> more = new ArrayList<>();

    @Option(names = "--format", paramLabel = "FORM", description = "text (default), json or sql.")
    InspectCommand.Format format = InspectCommand.Format.TEXT;

    @Option(
        names = "--dialect",
        paramLabel = "NAME",
        description = "Of SQL: ansi (default; names in double quotes) or spark (in backticks).")
    SqlExport.Dialect dialect = SqlExport.Dialect.ANSI;

    @Option(
        names = "--value",
        paramLabel = "NAME",
        description = "What the SQL gives: prediction (default) or score.")
    InspectCommand.Value value = InspectCommand.Value.PREDICTION;

    @Mixin ReadArguments.Tests tests = new ReadArguments.Tests();
    @Mixin ReadArguments files = new ReadArguments();

    @Override
    String run(SparkSessions.Call call) throws IOException {
      List<String> paths = Stream.concat(Stream.of(path), more.stream()).toList();
      InspectCommand.Request request =
          new InspectCommand.Request(paths, format, dialect, value, files.options(tests.filter()));
      Configuration hadoop = SparkSessions.hadoop();
      return InspectCommand.isModel(request, hadoop)
          ? InspectCommand.model(request, hadoop)
          : call.inSpark(job -> InspectCommand.data(job, request));
    }
  }

  @Command(name = "simulate", description = "Write a simulated lot as Parquet.")
  static final class Simulate extends Action {
    @Mixin OutputOptions output = new OutputOptions();

    @Option(names = "--dies", paramLabel = "N", description = "How many dies (10000).")
    long dies = 10_000;

    @Option(
        names = "--tests",
        paramLabel = "N",
        description = "How many tests (50). Lots with the same number are of one product.")
    int tests = 50;

    @Option(
        names = "--dies-per-wafer",
        paramLabel = "N",
        description = "The size of a wafer (600).")
    int diesPerWafer = 600;

    @Option(
        names = "--defects",
        paramLabel = "KIND",
        description = "mixed (default: clamping, in tails and invisible), clamp or tails.")
    Simulation.Defects defects = Simulation.Defects.MIXED;

    @Option(
        names = "--shift",
        paramLabel = "SIGMAS",
        description = "Moves every test, as a drifting process would (0).")
    double shift;

    @Option(
        names = "--wafer-variation",
        paramLabel = "SIGMAS",
        description =
            "Wafers differ by this much in the level of their tests, and likewise in defect rate"
                + " (0).")
    double variation;

    @Option(names = "--unlabelled", description = "Leave out the label column.")
    boolean unlabelled;

    @Option(names = "--seed", paramLabel = "N", description = "Another seed gives other lots (1).")
    long seed = 1;

    @Override
    String run(SparkSessions.Call call) throws IOException {
      Simulation simulation =
          new Simulation(dies, tests, diesPerWafer, defects, shift, seed, variation);
      SimulateCommand.Request request =
          new SimulateCommand.Request(simulation, !unlabelled, output.folder, output.earlier());
      return call.inSpark(job -> SimulateCommand.run(job, request));
    }
  }
}
