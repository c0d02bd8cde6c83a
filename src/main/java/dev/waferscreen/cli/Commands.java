package dev.waferscreen.cli;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.export.Export;
import dev.waferscreen.core.sim.Simulation;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.job.Applying;
import dev.waferscreen.job.Importing;
import dev.waferscreen.job.Inspection;
import dev.waferscreen.job.Learning;
import dev.waferscreen.job.Simulating;
import dev.waferscreen.ml.fit.Shortlist;
import dev.waferscreen.report.Invocation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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

    abstract String run(Invocation invocation, Consumer<String> progress) throws IOException;
  }

  abstract static class Learn extends Action {
    @Mixin OutputOptions output = new OutputOptions();
    @Mixin DieOptions dies = new DieOptions();
    @Mixin TestOptions tests = new TestOptions();
    @Mixin MethodOptions method = new MethodOptions();
    @Mixin TuneOptions tune = new TuneOptions();
    @Mixin FileOptions files = new FileOptions();

    String learn(
        Learning.Goal goal,
        double tolerance,
        PredictionOptions predictions,
        Invocation invocation,
        Consumer<String> progress)
        throws IOException {
      Learning.Request request =
          new Learning.Request(
              goal,
              dies.input(invocation),
              method.plan(invocation),
              tune.tuner(),
              tolerance,
              predictions.output(output));
      return Sessions.run(invocation, progress, job -> Learning.run(job, request));
    }
  }

  @Command(name = "run", description = "Fit a model, score every die, evaluate and report.")
  static final class Run extends Learn {
    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(Invocation invocation, Consumer<String> progress) throws IOException {
      return learn(Learning.Goal.PREDICTIONS, 0, predictions, invocation, progress);
    }
  }

  @Command(name = "fit", description = "Write only the model and its tables.")
  static final class Fit extends Learn {
    @Override
    String run(Invocation invocation, Consumer<String> progress) throws IOException {
      return learn(Learning.Goal.MODEL, 0, new PredictionOptions(), invocation, progress);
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
    String run(Invocation invocation, Consumer<String> progress) throws IOException {
      Shortlist.checkTolerance(tolerance);
      return learn(Learning.Goal.SHORTLIST, tolerance, predictions, invocation, progress);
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
    @Mixin FileOptions files = new FileOptions();
    @Mixin PredictionOptions predictions = new PredictionOptions();

    @Override
    String run(Invocation invocation, Consumer<String> progress) throws IOException {
      for (String option : List.of("objective", "min-batch-labels", "holdout", "split-column")) {
        if (!retune && config.isEmpty() && invocation.options().containsKey(option)) {
          throw new InputException(
              "Cannot use --"
                  + option
                  + " without --retune: the model's cutoffs stay as they are.");
        }
      }
      Applying.Request request =
          new Applying.Request(
              dies.input(invocation), model, retune, tune.tuner(), predictions.output(output));
      return Sessions.run(invocation, progress, job -> Applying.run(job, request));
    }
  }

  @Command(name = "import", description = "Add STDF or CSV files to a Parquet lot table.")
  static final class Import extends Action {
    @Parameters(
        arity = "1..*",
        paramLabel = "INPUT",
        description = "STDF or CSV: files, folders or globs.")
    List<String> inputs = new ArrayList<>();

    @Option(
        names = "--out",
        paramLabel = "DIR",
        required = true,
        description = "The lot table, new or to add to.")
    String out = "";

    @Mixin TestOptions tests = new TestOptions();
    @Mixin FileOptions files = new FileOptions();

    @Override
    String run(Invocation invocation, Consumer<String> progress) throws IOException {
      ReadOptions options = FileOptions.read(invocation);
      return Sessions.run(invocation, progress, job -> Importing.run(job, inputs, options, out));
    }
  }

  @Command(name = "inspect", description = "Show a model's Cics as limits, or export it.")
  static final class Inspect extends Action {
    @Parameters(paramLabel = "MODEL", description = "A model, or the result that holds it.")
    String model = "";

    @Option(names = "--format", paramLabel = "FORM", description = "text (default), json or sql.")
    Inspection.Format format = Inspection.Format.TEXT;

    @Option(
        names = "--dialect",
        paramLabel = "NAME",
        description = "Of SQL: ansi (default; names in double quotes) or spark (in backticks).")
    Export.Dialect dialect = Export.Dialect.ANSI;

    @Option(
        names = "--value",
        paramLabel = "NAME",
        description = "What the SQL gives: prediction (default) or score.")
    Inspection.Value value = Inspection.Value.PREDICTION;

    @Override
    String run(Invocation invocation, Consumer<String> progress) throws IOException {
      return Inspection.run(model, format, dialect, value, Sessions.hadoop());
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
        description = "mixed (default: clamping, in tails and invisible) or clamp.")
    Simulation.Defects defects = Simulation.Defects.MIXED;

    @Option(
        names = "--shift",
        paramLabel = "SIGMAS",
        description = "Moves every test, as a drifting process would (0).")
    double shift;

    @Option(names = "--unlabelled", description = "Leave out the label column.")
    boolean unlabelled;

    @Option(names = "--seed", paramLabel = "N", description = "Another seed gives other lots (1).")
    long seed = 1;

    @Override
    String run(Invocation invocation, Consumer<String> progress) throws IOException {
      Simulation simulation = new Simulation(dies, tests, diesPerWafer, defects, shift, seed);
      return Sessions.run(
          invocation,
          progress,
          job ->
              Simulating.run(
                  job,
                  simulation,
                  unlabelled ? List.of("label") : List.of(),
                  output.folder,
                  output.earlier()));
    }
  }
}
