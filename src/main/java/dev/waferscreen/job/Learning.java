package dev.waferscreen.job;

import dev.waferscreen.core.Holdout;
import dev.waferscreen.core.Method;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.core.SampleSize;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Objective;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.io.out.OutputFolder;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.ml.fit.Fitted;
import dev.waferscreen.ml.fit.Learner;
import dev.waferscreen.ml.fit.Plan;
import dev.waferscreen.ml.fit.Shortlist;
import dev.waferscreen.ml.fit.Training;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.report.Findings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The commands that learn: {@code run}, {@code fit} and {@code rank}. */
public final class Learning {
  private static final Holdout HOLDOUT = new Holdout(SampleSize.percent(30));

  /** What is written besides the model and its tables. */
  public enum Goal {
    MODEL,
    PREDICTIONS,
    SHORTLIST
  }

  /**
   * What to learn.
   *
   * @param plan whose tuning is replaced by that of the {@code tuner}
   * @param tolerance the kappa that a shortlist may cost
   */
  public record Request(
      Goal goal, Input input, Plan plan, Tuner tuner, double tolerance, Output output) {}

  private final Job job;
  private final Request request;

  private Learning(Job job, Request request) {
    this.job = job;
    this.request = request;
  }

  public static String run(Job job, Request request) throws IOException {
    Preparation preparation = new Preparation(job, request.input);
    try (OutputFolder out =
        new OutputFolder(
            request.output.folder(),
            OutputFolder.Kind.RESULT,
            request.output.earlier(),
            preparation.files(),
            job.hadoop())) {
      return new Learning(job, request).learn(preparation, out);
    }
  }

  private String learn(Preparation preparation, OutputFolder out) throws IOException {
    Tuner tuner = request.tuner;
    Preparation.Prepared prepared = preparation.toLearn(tuner.columns(), out.scratch());
    Results results = new Results(job, prepared, request.output, out);
    TuneSettings tuning =
        tuner.settings(
            prepared,
            new TuneSettings(
                Objective.KAPPA,
                Tuner.usualBatching(prepared.dies()),
                TuneSettings.DEFAULT.minBatchLabels()));
    Plan plan =
        new Plan(request.plan.paper(), request.plan.weighted(), request.plan.drift(), tuning);
    plan.check(prepared.dies().table().schema(), prepared.dies().key());
    plan.check(prepared.dies().tests().names());
    Map<String, String> notes = new TreeMap<>(job.invocation.options());
    notes.putAll(job.versions());
    notes.putAll(Objects.requireNonNull(prepared.labelling()).notes());
    notes.putAll(
        Map.of(
            Applying.FITTED_ON,
            preparation.identity(),
            "seed",
            Long.toString(tuner.seed()),
            "command",
            job.invocation.commandLine()));
    if (tuner.splitColumn().isEmpty()) {
      notes.putIfAbsent("holdout", HOLDOUT.share().toString());
    }
    job.step(
        "Learning from "
            + Numbers.of(prepared.dies().tests().names().size(), "test")
            + ": "
            + plan.methods().stream().map(Names::word).collect(Collectors.joining(" and ")));
    Dies dies = Batches.assign(prepared.dies(), tuning.batching());
    try (Training training =
        new Training(dies, tuner.splitter(prepared.lot(), dies, HOLDOUT), plan)) {
      List<Fitted> fits = training.fit();
      training.warnings().forEach(job::warn);
      Fitted best = fits.get(0);
      Screen screen = best.screen().noting(notes);
      screen.warnings().forEach(job::warn);
      warnOfAbsentTests(prepared.lot(), screen);
      job.step("Evaluating");
      List<Findings.Contender> contenders =
          new ArrayList<>(fits.stream().map(Learning::contender).toList());
      boolean compared = plan.methods().size() > 1 && request.goal != Goal.MODEL;
      Findings.Contender own = contenders.get(0);
      contenders.stream()
          .skip(1)
          .filter(other -> other.judged().defective() > 0 && other.intervals().includesChance())
          .forEach(
              other ->
                  job.warn(
                      "The "
                          + other.name()
                          + " method, which was not kept, cannot be told from chance on this"
                          + " lot."));
      results.baseline(best.split(), own, compared).ifPresent(contenders::add);
      Findings.Fewer fewer =
          request.goal == Goal.SHORTLIST
              ? shortlist(training.learner(screen.method()), best, notes, results)
              : null;
      results.saveModel("model", screen);
      if (request.goal != Goal.MODEL) {
        results.predict(best.split(), screen);
      }
      return results.finish(screen, tuning.batching(), contenders, fewer);
    }
  }

  static Findings.Contender contender(Fitted fitted) {
    Screen screen = fitted.screen();
    return new Findings.Contender(
        Names.word(screen.method()), screen.scorer(), screen.cutoffs(), fitted.evaluate());
  }

  private void warnOfAbsentTests(Lot lot, Screen screen) {
    List<String> absent =
        screen.scorer().tests().stream().filter(lot.absent()::containsKey).toList();
    if (!absent.isEmpty()) {
      job.warn(
          "Some input lacks tests that Cics read, which can flag none of its dies: "
              + Names.list(absent)
              + ". The first is not in "
              + lot.absent().get(absent.get(0))
              + ".");
    }
  }

  private Findings.Fewer shortlist(
      Learner learner, Fitted full, Map<String, String> notes, Results results) throws IOException {
    job.step("Fitting models on fewer tests");
    Screen screen = full.screen();
    int most =
        screen.method() == Method.PAPER
            ? screen.learned().ranking().entries().size()
            : Shortlist.tests(full);
    Shortlist shortlist = Shortlist.of(learner, full, request.tolerance, most);
    results.saveModel("shortlist-model", shortlist.chosen().screen().noting(notes));
    return new Findings.Fewer(
        shortlist.steps().stream().map(Learning::contender).toList(),
        Shortlist.tests(shortlist.chosen()),
        request.tolerance);
  }
}
