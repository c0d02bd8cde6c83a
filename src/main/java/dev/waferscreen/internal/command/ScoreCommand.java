package dev.waferscreen.internal.command;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.check.LotChanges;
import dev.waferscreen.internal.check.TesterLimitLeaks;
import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.cutoff.TunedOn;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.learn.method.CutoffTuning;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.prepare.InputRequest;
import dev.waferscreen.internal.prepare.TrainingFiles;
import dev.waferscreen.internal.prepare.UnscoredDies;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.TestFilter;
import dev.waferscreen.internal.report.Findings;
import dev.waferscreen.internal.report.SummaryText;
import dev.waferscreen.internal.result.ModelResults;
import dev.waferscreen.internal.result.OutputRequest;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Sampling;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.store.SavedModels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The {@code score} command: a saved model on a new lot, with or without new cutoffs. */
public final class ScoreCommand {

  /** Without {@code retune}, {@code tune} says only how to group the dies in the figures. */
  public record Request(
      InputRequest input, String model, boolean retune, TuneRequest tune, OutputRequest output) {}

  private final Job job;
  private final Request request;
  private final InputLoader.Prepared prepared;
  private final BackgroundTask<ModelResults> results;
  private final BackgroundTask<List<Warning>> changes;

  private ScoreCommand(
      Job job,
      Request request,
      InputLoader.Prepared prepared,
      BackgroundTask<ModelResults> results,
      BackgroundTask<List<Warning>> changes) {
    this.job = job;
    this.request = request;
    this.prepared = prepared;
    this.results = results;
    this.changes = changes;
  }

  public static String run(Job job, Request request) throws IOException {
    Path model = SavedModels.folder(request.model, job.hadoop());
    FittedModel screen = SavedModels.read(model, job.hadoop());
    InputLoader loader =
        new InputLoader(job, request.input.passing(screen.learned().lot().passBins()));
    List<Path> inputs =
        Stream.concat(loader.files().stream(), Stream.of(new Path(model, "data"))).toList();
    try (OutputFolder out = request.output.open(inputs, job.hadoop())) {
      List<String> others = new ArrayList<>(request.tune.columns());
      others.addAll(screen.cutoffs().settings().batching().columns());
      InputLoader.Prepared prepared = loader.toScore(screen, others, out.scratch());
      // Its check of the ink maps takes as long as the scoring.
      try (BackgroundTask<ModelResults> results =
              new BackgroundTask<>(() -> new ModelResults(job, prepared, request.output, out));
          BackgroundTask<List<Warning>> changes =
              new BackgroundTask<>(() -> LotChanges.of(prepared.dies(), screen))) {
        ScoreCommand command = new ScoreCommand(job, request, prepared, results, changes);
        return request.retune ? command.retune(screen) : command.score(screen);
      }
    }
  }

  private String retune(FittedModel old) throws IOException {
    if (prepared.labelling() == null) {
      throw new InputException(
          "Cannot retune: the lot has no labels of the kind that the model was fitted to. Give"
              + " --label or --labels.");
    }
    TuneSettings settings = request.tune.settings(prepared, old.cutoffs().settings());

    job.progress("Tuning the cutoffs");
    Split split;
    try (Splitter splitter =
        request.tune.splitter(prepared.lot(), batched(settings.batching()), Holdout.NONE)) {
      split =
          splitter
              .split((defective, good) -> new Sampling.Sizes(0, 0, 0))
              .reading(prepared.dies().tests());
    }
    UnscoredDies.find(prepared.lot(), split.dies(), old, job.warnings()).refuse("retune");
    TunedModel fitted = CutoffTuning.retune(old, split, settings);
    FittedModel screen =
        fitted
            .model()
            .remembering(old.learned().lot().withPassBins(request.input.read().dies().passBins()))
            .noting(
                Map.of(
                    "retuned",
                    job.invocation().commandLine(),
                    TrainingFiles.KEY,
                    TrainingFiles.of(prepared.lot(), old)));
    screen.warnings().forEach(job.warnings()::add);
    results.get().saveModel("model", screen);
    Findings.Contender model = TrainCommand.contender(fitted);
    BatchGain gain = fitted.tuning().gain(model.evaluation()).orElse(null);
    return finish(screen, fitted.split(), settings.batching(), model, gain);
  }

  private String score(FittedModel saved) throws IOException {
    TuneSettings tuned = saved.cutoffs().settings();
    Batching possible = Scoring.batching(prepared.dies(), saved);
    Batching usual = possible.isNone() ? TuneRequest.usualBatching(prepared.dies()) : possible;
    Batching batching = request.tune.settings(prepared, tuned.by(usual)).batching();
    FittedModel model =
        batching.equals(tuned.batching()) ? saved : saved.with(saved.cutoffs().withoutBatches());
    if (!batching.equals(tuned.batching()) && !saved.cutoffs().own(null).isEmpty()) {
      job.warnings()
          .add(
              Warning.Kind.CUTOFFS,
              "The model has cutoffs by %s, but this lot is not divided so. Every die gets the"
                  + " overall cutoff.",
              tuned.batching());
    }
    saved.warnings().forEach(job.warnings()::add);
    job.progress("Scoring");
    Split raw = Splitter.allIn(Subset.HOLDOUT, batched(batching)).reading(prepared.dies().tests());

    Split split = raw.on(Scoring.reading(raw.dies(), model)).held(model.scorer().tests());
    UnscoredDies.find(prepared.lot(), split.dies(), model, job.warnings()).refuse("score");
    Evaluation evaluation =
        ScoreAggregation.of(split.dies(), model.scorer())
            .evaluate(
                Scoring.ownCutoffs(split.dies(), model), model.cutoffs().overall(), TunedOn.TUNE);
    Set<String> known =
        saved.cutoffs().batches().stream()
            .map(Cutoffs.Batch::key)
            .filter(tuned.batching()::namesOneBatch)
            .collect(Collectors.toSet());
    boolean seen = TrainingFiles.overlap(prepared.lot(), saved);
    if (evaluation.holdout().dies() > 0
        && (seen || evaluation.batches().stream().anyMatch(batch -> known.contains(batch.key())))) {
      job.warnings()
          .add(
              Warning.Kind.BEST_CASE,
              "The model was fitted or tuned on some of these dies, so the figures are best-case"
                  + " and no true holdout.");
    }
    return finish(
        model,
        split,
        batching,
        new Findings.Contender(model.method(), model.scorer(), null, evaluation),
        seen
            ? null
            : BatchGain.ofHoldout(BatchGain.Basis.SCORED, tuned.objective(), evaluation)
                .orElse(null));
  }

  private DieTable batched(Batching batching) {
    return BatchKeys.assign(prepared.dies().reading(allTests()), batching);
  }

  /**
   * A die without a value for any Cic may still have been measured. The Cics' tests come first, so
   * that mostly no other is read.
   */
  private TestColumns allTests() {
    Labelling labelling = prepared.labelling();
    List<String> label = labelling == null ? List.of() : List.of(labelling.column());
    List<String> tests = prepared.lot().tests(request.input.read().wanting(TestFilter.ALL, label));
    StructType schema = prepared.dies().table().schema();
    Set<String> all = new LinkedHashSet<>();
    TestColumns.fields(schema, prepared.dies().tests().names()).forEach(one -> all.add(one.name()));
    all.addAll(tests);
    return TestColumns.inColumns(schema, all.stream().limit(SizeLimits.TESTS).toList());
  }

  private String finish(
      FittedModel model,
      Split split,
      Batching batching,
      Findings.Contender own,
      @Nullable BatchGain gain)
      throws IOException {
    List<Findings.Contender> contenders = new ArrayList<>(List.of(own));
    results.get().baseline(split.reading(allTests()), own, false).get().ifPresent(contenders::add);
    PlaceColumns.warn(split.dies(), model.scorer().derived().places(), job.warnings());
    changes.get().forEach(job.warnings()::add);
    SummaryText.doubtFlagged(model, own.evaluation(), job.warnings());
    // A model of an earlier release was fitted without this check.
    TesterLimitLeaks.check(split.dies(), Set.of(Subset.values()), model, job.warnings());
    return results
        .get()
        .finish(
            model,
            batching,
            contenders,
            gain,
            null,
            results.get().predict(split, model, batching, own.evaluation()));
  }
}
