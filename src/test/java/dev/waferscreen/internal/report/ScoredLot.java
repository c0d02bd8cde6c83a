package dev.waferscreen.internal.report;

import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.SubsetScores;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.report.data.InputSummary;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.report.picture.DiePredictor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The lot L, with the outcomes that a test states. Its model has one Cic of 9 points and a cutoff
 * of 5, so a die scores 9 or 0.
 */
public final class ScoredLot {
  public static final Cic LEAK = new Cic("leak", 34e-9, Double.POSITIVE_INFINITY, true, 9, 12, 3);
  public static final double CUTOFF = 5;
  public static final DiePredictor PREDICTOR =
      new DiePredictor(new Scorer(List.of(LEAK)), Map.of(), CUTOFF);
  private static final Batching BY_WAFER = Batching.of(DieKey.Scope.WAFER);

  /** It catches 8 of 10 defective dies and scraps 2 of 90 good ones, for a kappa of 7/9. */
  public static final Confusion USUAL = new Confusion(8, 2, 88, 2);

  private final Map<String, SubsetScores> wafers = new LinkedHashMap<>();
  private final Map<String, Double> ownCutoffs = new HashMap<>();

  public static String key(int wafer) {
    return KeyText.of(List.of("L", Integer.toString(wafer)));
  }

  public static ScoredLot fourUsualWafers() {
    return new ScoredLot().tuned(1, USUAL).tuned(2, USUAL).tuned(3, USUAL).tuned(4, USUAL);
  }

  private SubsetScores scores(int wafer) {
    return wafers.computeIfAbsent(key(wafer), unused -> new SubsetScores());
  }

  public ScoredLot heldOut(int wafer, Confusion outcome) {
    return labelled(wafer, Subset.HOLDOUT, outcome);
  }

  public ScoredLot tuned(int wafer, Confusion outcome) {
    return labelled(wafer, Subset.TUNE, outcome);
  }

  private ScoredLot labelled(int wafer, Subset subset, Confusion outcome) {
    add(wafer, subset, Label.DEFECTIVE, outcome.tp(), outcome.fn());
    return add(wafer, subset, Label.GOOD, outcome.fp(), outcome.tn());
  }

  public ScoredLot unlabelled(int wafer, long flagged, long passed) {
    return add(wafer, Subset.UNLABELLED, Label.UNKNOWN, flagged, passed);
  }

  public ScoredLot notMeasured(int wafer, long dies) {
    return add(wafer, Subset.NOT_MEASURED, Label.UNKNOWN, 0, dies);
  }

  private ScoredLot add(int wafer, Subset subset, int label, long flagged, long passed) {
    if (flagged > 0) {
      scores(wafer).add(subset, label, LEAK.points(), flagged);
    }
    if (passed > 0) {
      scores(wafer).add(subset, label, 0, passed);
    }
    return this;
  }

  public ScoredLot ownCutoff(int wafer, double cutoff) {
    ownCutoffs.put(key(wafer), cutoff);
    return this;
  }

  public Evaluation evaluation() {
    SubsetScores all = new SubsetScores();
    wafers.values().forEach(all::merge);
    List<Evaluation.Batch> batches = new ArrayList<>();
    wafers.forEach(
        (key, scores) ->
            batches.add(
                Evaluation.Batch.of(key, scores, ownCutoffs.get(key), CUTOFF, TunedOn.TUNE)));
    return new Evaluation(all, batches);
  }

  /** The model, or one with other Cics. */
  public FittedModel model(Cic... others) {
    List<Cic> cics = others.length == 0 ? List.of(LEAK) : List.of(others);
    ScoreTable tuned = evaluation().scores().of(TunedOn.TUNE.subsets());
    Cutoffs cutoffs =
        new Cutoffs(
            TuneSettings.DEFAULT.withBatching(BY_WAFER),
            TunedOn.TUNE,
            CUTOFF,
            tuned,
            tuned,
            List.of(),
            null);
    Ranking ranking = new Ranking(List.of(new Ranking.Entry(LEAK, 0)), List.of(), 15, 60);
    List<TestDefinition> tests =
        List.of(new TestDefinition("leak", "A", 0, 50e-9), TestDefinition.of("vdd", "V"));
    return new FittedModel(
        new FittedModel.Learned("paper", new Scorer(cics), ranking, List.of()),
        cutoffs,
        null,
        FittedModel.Inputs.of(tests, DriftScaling.NONE),
        Map.of());
  }

  /** What the model does to the lot, as if a method of this name had learned it. */
  public MethodResult result(String method) {
    return new MethodResult(
        method, model().scorer(), model().cutoffs(), evaluation(), evaluation().judgedIntervals());
  }

  public ModelFindings findings(MethodResult... others) {
    return findings(null, List.of(), others);
  }

  public ModelFindings findings(
      BatchCutoffGain gain, List<Warning> warnings, MethodResult... others) {
    Invocation run = new Invocation("run", List.of("lots/L.stdf"), Map.of());
    List<MethodResult> methods =
        Stream.concat(Stream.of(result("paper")), Stream.of(others)).toList();
    return ModelFindings.of(
        new RunInfo(run, input(), Map.of(), warnings), model(), BY_WAFER, methods, gain, null);
  }

  /** One wafer of 100 dies, of which 90 passed, 8 failed and 2 have no verdict. */
  public static InputSummary input() {
    LotOverview.Yield wafer = new LotOverview.Yield(key(1), 100, 3, 90, 8);
    List<LotOverview.Bin> bins =
        List.of(
            new LotOverview.Bin("", "1", Verdict.PASS, 90),
            new LotOverview.Bin("", "5", Verdict.FAIL, 8),
            new LotOverview.Bin("", "", Verdict.NONE, 2));
    return new InputSummary(
        1,
        0,
        Map.of("operator", "it is not numeric"),
        null,
        "hard_bin",
        List.of("lot", "wafer", "x", "y"),
        new LotOverview(List.of("L"), 1, List.of(), wafer, bins, List.of(wafer)));
  }
}
