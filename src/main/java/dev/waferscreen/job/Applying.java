package dev.waferscreen.job;

import dev.waferscreen.core.Holdout;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.Sampling;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.core.cutoff.Evaluation;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.cutoff.TunedOn;
import dev.waferscreen.io.out.OutputFolder;
import dev.waferscreen.io.table.TestFilter;
import dev.waferscreen.ml.Models;
import dev.waferscreen.ml.fit.Fitted;
import dev.waferscreen.ml.fit.Scoring;
import dev.waferscreen.ml.fit.Tally;
import dev.waferscreen.ml.fit.Tuning;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Tests;
import dev.waferscreen.ml.split.Split;
import dev.waferscreen.ml.split.Splitter;
import dev.waferscreen.report.Findings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The {@code score} command: a saved model on a new lot, with or without new cutoffs. */
public final class Applying {
  /** The key in a model's provenance of the files that it was fitted on. */
  static final String FITTED_ON = "inputs.digest";

  /** Without {@code retune}, the tuner says only how to group the dies in the figures. */
  public record Request(Input input, String model, boolean retune, Tuner tuner, Output output) {}

  private final Job job;
  private final Request request;
  private final Preparation.Prepared prepared;
  private final Results results;

  private Applying(Job job, Request request, Preparation.Prepared prepared, OutputFolder out) {
    this.job = job;
    this.request = request;
    this.prepared = prepared;
    this.results = new Results(job, prepared, request.output, out);
  }

  public static String run(Job job, Request request) throws IOException {
    Path model = Inspection.modelFolder(request.model, job.hadoop());
    Screen screen = Models.read(model, job.hadoop());
    Preparation preparation = new Preparation(job, request.input);
    List<Path> inputs =
        Stream.concat(preparation.files().stream(), Stream.of(new Path(model, "data"))).toList();
    try (OutputFolder out =
        new OutputFolder(
            request.output.folder(),
            OutputFolder.Kind.RESULT,
            request.output.earlier(),
            inputs,
            job.hadoop())) {
      List<String> others =
          Stream.concat(
                  request.tuner.columns().stream(),
                  screen.cutoffs().settings().batching().columns().stream())
              .toList();
      Applying applying =
          new Applying(job, request, preparation.toScore(screen, others, out.scratch()), out);
      boolean seen = preparation.identity().equals(screen.provenance().get(FITTED_ON));
      return request.retune
          ? applying.retune(screen)
          : applying.score(screen, seen ? Seen.SAME_FILES : Seen.OTHER_FILES);
    }
  }

  private enum Seen {
    SAME_FILES,
    OTHER_FILES
  }

  private String retune(Screen old) throws IOException {
    if (prepared.labelling() == null) {
      throw new InputException(
          "Cannot retune: the lot has no labels of the kind that the model was fitted to. Give"
              + " --label or --labels.");
    }
    TuneSettings settings = request.tuner.settings(prepared, old.cutoffs().settings());

    job.step("Tuning the cutoffs");
    Split split =
        request
            .tuner
            .splitter(prepared.lot(), batched(settings.batching()), Holdout.NONE)
            .split((defective, good) -> new Sampling.Sizes(0, 0, 0))
            .reading(prepared.dies().tests());
    Fitted fitted = Tuning.retune(old, split, settings);
    Screen screen = fitted.screen().noting(Map.of("retuned", job.invocation.commandLine()));
    screen.warnings().forEach(job::warn);
    results.saveModel("model", screen);
    return finish(screen, fitted.split(), settings.batching(), Learning.contender(fitted));
  }

  private String score(Screen saved, Seen seen) throws IOException {
    TuneSettings tuned = saved.cutoffs().settings();
    Batching possible = Scoring.batching(prepared.dies(), saved);
    Batching batching =
        request
            .tuner
            .settings(
                prepared,
                new TuneSettings(
                    tuned.objective(),
                    possible.isNone() ? Tuner.usualBatching(prepared.dies()) : possible,
                    tuned.minBatchLabels()))
            .batching();
    Screen screen =
        batching.equals(tuned.batching()) ? saved : saved.with(saved.cutoffs().withoutBatches());
    if (!batching.equals(tuned.batching()) && !saved.cutoffs().own(null).isEmpty()) {
      job.warn(
          "The model has cutoffs by "
              + tuned.batching()
              + ", but this lot is not divided so. Every die gets the overall cutoff.");
    }
    saved.warnings().forEach(job::warn);
    job.step("Scoring");
    Split raw = Splitter.allIn(Part.HOLDOUT, batched(batching)).reading(prepared.dies().tests());
    Scoring scoring = Scoring.of(raw.dies(), screen);
    Split split = raw.reading(scoring.dies().tests());
    Evaluation evaluation =
        Tally.of(split.dies(), screen.scorer())
            .evaluate(scoring.ownCutoffs(), screen.cutoffs().overall(), TunedOn.TUNE);
    Set<String> known =
        saved.cutoffs().batches().stream()
            .map(Cutoffs.Batch::key)
            .filter(tuned.batching()::namesOneBatch)
            .collect(Collectors.toSet());
    if (evaluation.holdout().dies() > 0
        && (seen == Seen.SAME_FILES
            || evaluation.batches().stream().anyMatch(batch -> known.contains(batch.key())))) {
      job.warn(
          "The model was fitted or tuned on some of these dies, so the figures are best-case and no"
              + " true holdout.");
    }
    return finish(
        screen,
        split,
        batching,
        new Findings.Contender(Names.word(screen.method()), screen.scorer(), null, evaluation));
  }

  private Dies batched(Batching batching) {
    return Batches.assign(prepared.dies().reading(allTests()), batching);
  }

  /**
   * A die without a value for any Cic may still have been measured. The Cics' tests come first, so
   * that mostly no other is read.
   */
  private Tests allTests() {
    List<String> tests =
        prepared
            .lot()
            .tests(
                request
                    .input
                    .read()
                    .wanting(
                        TestFilter.ALL,
                        prepared.labelling() == null
                            ? List.of()
                            : List.of(prepared.labelling().column())));
    StructType schema = prepared.dies().table().schema();
    return Tests.inColumns(
        schema,
        Stream.concat(
                Tests.fields(schema, prepared.dies().tests().names()).stream()
                    .map(StructField::name),
                tests.stream())
            .distinct()
            .limit(Limits.TESTS)
            .toList());
  }

  private String finish(Screen screen, Split split, Batching batching, Findings.Contender own)
      throws IOException {
    List<Findings.Contender> contenders = new ArrayList<>(List.of(own));
    results.baseline(split.reading(allTests()), own, false).ifPresent(contenders::add);
    results.predict(split, screen);
    return results.finish(screen, batching, contenders, null);
  }
}
