package dev.waferscreen.internal.command;

import dev.waferscreen.internal.check.LotChanges;
import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.check.ModelDoubts;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.learn.Shortlist;
import dev.waferscreen.internal.learn.Training;
import dev.waferscreen.internal.learn.TrainingPlan;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.prepare.InputRequest;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.prepare.TrainingFiles;
import dev.waferscreen.internal.prepare.UnscoredDies;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.result.OutputRequest;
import dev.waferscreen.internal.result.ResultWriter;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The commands that learn a model: {@code run}, {@code fit} and {@code rank}. It reads the files,
 * fits and compares the methods, checks the best model, and writes the result.
 */
public final class TrainCommand {
  private static final Holdout HOLDOUT = new Holdout(SampleSize.percent(30));

  /**
   * What is written besides the model: nothing by {@code fit}, predictions and a page by {@code
   * run}, and by {@code rank} also a model on fewer tests.
   */
  public enum Goal {
    MODEL,
    PREDICTIONS,
    SHORTLIST
  }

  /**
   * What to learn.
   *
   * @param methods the methods of which the best is kept
   * @param beside further methods that the report compares, and that are never kept
   * @param tolerance the kappa that a shortlist may cost
   */
  public record Request(
      Goal goal,
      InputRequest input,
      List<Method> methods,
      List<Method> beside,
      DriftScaling drift,
      TuneRequest tune,
      double tolerance,
      OutputRequest output) {}

  private final Job job;
  private final Request request;
  private final PreparedInput prepared;
  private final ResultWriter writer;
  private final Map<String, String> provenance = new TreeMap<>();

  private TrainCommand(Job job, Request request, InputLoader loader, OutputFolder out) {
    this.job = job;
    this.request = request;
    prepared = loader.toLearn(request.tune.columns(), out.scratch());
    writer = new ResultWriter(job, prepared, request.output, out);
    provenance.putAll(job.invocation().options());
    provenance.putAll(job.versions());
    provenance.putAll(Objects.requireNonNull(prepared.labelling()).notes());
    provenance.put(TrainingFiles.KEY, TrainingFiles.of(prepared.kept()));
    provenance.put("seed", Long.toString(request.tune.seed()));
    provenance.put("command", job.invocation().commandLine());
    if (request.tune.splitColumn().isEmpty()) {
      provenance.putIfAbsent("holdout", HOLDOUT.share().toString());
    }
  }

  public static String run(Job job, Request request) throws IOException {
    InputLoader loader = new InputLoader(job, request.input);
    try (OutputFolder out = request.output.open(loader.files(), job.hadoop())) {
      return new TrainCommand(job, request, loader, out).train();
    }
  }

  private String train() throws IOException {
    TuneSettings usual =
        TuneSettings.DEFAULT
            .withBatching(TuneRequest.usualBatching(prepared.dies()))
            .with(request.methods.size() == 1 ? request.methods.get(0).pooling() : Pooling.AUTO);
    TrainingPlan plan =
        new TrainingPlan(request.methods, request.drift, request.tune.settings(prepared, usual));
    List<String> tests = prepared.dies().tests().names();
    plan.check(prepared.dies().keys());
    plan.check(tests);
    String names = plan.methods().stream().map(Method::name).collect(Collectors.joining(" and "));
    job.progress("Learning from " + Numbers.of(tests.size(), "test") + ": " + names);
    Batching batching = plan.tuning().batching();
    DieTable dies = BatchKeys.assign(prepared.dies(), batching);
    try (Training training =
        new Training(dies, request.tune.splitter(prepared.kept(), dies, HOLDOUT), plan)) {
      List<TunedModel> all = new ArrayList<>(training.fit(job.warnings()));
      List<Method> beside = request.goal == Goal.MODEL ? List.of() : request.beside;
      all.addAll(training.fitForComparison(beside, job.warnings()));
      UnscoredDies unscored =
          UnscoredDies.find(
              prepared.kept(), all.get(0).split().dies(), all.get(0).model(), job.warnings());
      if (request.output.ink() != null) {
        unscored.refuse("write ink maps");
      }
      unscored.warn(job.warnings());
      List<TunedModel> fits = all.stream().map(unscored::leaveOut).toList();
      TunedModel best = fits.get(0);
      FittedModel model = best.model().withProvenance(provenance);
      model.warnings().forEach(job.warnings()::add);
      PlaceColumns.warn(best.split().dies(), model.scorer().derived().places(), job.warnings());
      ModelDoubts.checkScaling(request.drift, prepared::cuts, job.warnings());
      ModelDoubts.checkLabelCount(best.split().counts(), job.warnings());
      job.progress("Evaluating");
      List<MethodResult> methods =
          new ArrayList<>(fits.stream().map(TrainCommand::result).toList());
      Evaluation evaluation = methods.get(0).evaluation();
      BatchCutoffGain gain = best.tuning().gain(evaluation).orElse(null);
      boolean compared = plan.methods().size() + beside.size() > 1 && request.goal != Goal.MODEL;
      // Every method has the same holdout, so PAT takes the dies of the last one. Unlike those of
      // the joint method, they need no join with their neighbours.
      TunedModel plainest =
          beside.isEmpty() || evaluation.holdout().dies() == 0 ? best : fits.get(fits.size() - 1);
      try (BackgroundTask<Optional<MethodResult>> pat =
              writer.baseline(plainest.split(), methods.get(0), compared);
          BackgroundTask<FittedModel> saved = new BackgroundTask<>(() -> toSave(best))) {
        ModelFindings.ShortlistResult shortlist =
            request.goal == Goal.SHORTLIST
                ? shortlist(training.learner(best), best, unscored)
                : null;

        ModelPictures pictures =
            request.goal == Goal.MODEL
                ? null
                : writer.writePredictions(best.split(), model, batching, evaluation);
        writer.saveModel("model", saved.get());
        pat.get().ifPresent(methods::add);
        ModelDoubts.checkFigures(methods, job.warnings());
        return writer.finish(
            ModelFindings.of(writer.runInfo(), model, batching, methods, gain, shortlist),
            pictures);
      }
    }
  }

  /** The model with its provenance, and with the summary that later lots are compared with. */
  private FittedModel toSave(TunedModel fitted) {
    return LotChanges.withTrainingLot(
        fitted.model().withProvenance(provenance),
        fitted.split(),
        request.input.read().dies().passBins());
  }

  private static MethodResult result(TunedModel fitted) {
    return MethodResult.tuned(fitted.model(), fitted.evaluate());
  }

  private ModelFindings.ShortlistResult shortlist(
      Learner learner, TunedModel full, UnscoredDies unscored) throws IOException {
    job.progress("Fitting models on fewer tests");
    Shortlist shortlist = Shortlist.of(learner, full, request.tolerance);
    writer.saveModel("shortlist-model", toSave(shortlist.chosen()));
    return new ModelFindings.ShortlistResult(
        shortlist.models().stream().map(unscored::leaveOut).map(TrainCommand::result).toList(),
        shortlist.chosen().model().scorer().tests(),
        request.tolerance);
  }
}
