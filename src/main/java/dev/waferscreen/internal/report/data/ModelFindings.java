package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code run}, {@code fit}, {@code rank} or {@code score} found.
 *
 * @param methods the kept model first, then any other method and the baseline
 * @param gain what the batches' own cutoffs gain; null without batches, or without dies to judge
 *     their cutoffs on
 * @param shortlist null, except for {@code rank}
 * @param likelyCutoffs by key, where the best cutoff of a batch that was tuned on probably lies
 */
public record ModelFindings(
    RunInfo run,
    FittedModel model,
    Batching batching,
    List<MethodResult> methods,
    @Nullable BatchCutoffGain gain,
    @Nullable ShortlistResult shortlist,
    BatchesApart apart,
    Map<String, ConfidenceIntervals.Range> likelyCutoffs) {

  /** The yield losses at which methods are compared, besides their own. */
  private static final List<Double> USUAL_LOSSES = List.of(0.001, 0.01, 0.05);

  /**
   * Models on fewer and fewer tests. The smallest whose kappa is within the tolerance of the full
   * model's is chosen.
   */
  public record ShortlistResult(List<MethodResult> models, List<String> chosen, double tolerance) {
    public boolean isChosen(MethodResult model) {
      return model.tests().size() == chosen.size();
    }
  }

  public static ModelFindings of(
      RunInfo run,
      FittedModel model,
      Batching batching,
      List<MethodResult> methods,
      @Nullable BatchCutoffGain gain,
      @Nullable ShortlistResult shortlist) {
    Map<String, ConfidenceIntervals.Range> likely = new HashMap<>();
    model.cutoffs().batches().forEach(batch -> likely.put(batch.key(), batch.likely()));
    BatchesApart apart = BatchesApart.of(batching, methods.get(0).evaluation());
    return new ModelFindings(run, model, batching, methods, gain, shortlist, apart, likely);
  }

  public MethodResult kept() {
    return methods.get(0);
  }

  public Evaluation evaluation() {
    return kept().evaluation();
  }

  public List<Evaluation.Batch> batches() {
    return evaluation().batches();
  }

  public SubsetCounts counts() {
    return evaluation().scores().counts();
  }

  public boolean hasLabels() {
    return kept().judged().dies() > 0;
  }

  /** In a new lot, a key such as "batch 3" may name other dies than it did in tuning. */
  public ConfidenceIntervals.Range likelyCutoff(Evaluation.Batch batch) {
    boolean sameDies = kept().isTunedHere() || batch.own() || batching.namesOneBatch(batch.key());
    ConfidenceIntervals.Range unknown = ConfidenceIntervals.Range.UNKNOWN;
    return sameDies ? likelyCutoffs.getOrDefault(batch.key(), unknown) : unknown;
  }

  /** What a batch's own cutoff does to dies that did not tune it. */
  public BatchCutoffGain.Outcomes unseen(Evaluation.Batch batch) {
    return gain == null ? BatchCutoffGain.Outcomes.EMPTY : gain.of(batch.key());
  }

  /** The scores of cutoffs.csv: those of a scored lot with labels, or else the tuning dies'. */
  public ScoreTable sweptScores() {
    return !kept().isTunedHere() && hasLabels() ? judgedScores(kept()) : model.cutoffs().scores();
  }

  /**
   * The scores by which a method is compared. Without a holdout, they are those that tuned it, so
   * that none is of a die that it was fitted to.
   */
  public ScoreTable judgedScores(MethodResult method) {
    Cutoffs cutoffs = method.cutoffs();
    return !kept().hasHoldout() && cutoffs != null
        ? cutoffs.scores()
        : method.evaluation().scores().of(kept().judgedSubsets());
  }

  /**
   * The yield losses at which the methods are compared: the model's, the baseline's and the usual
   * ones, without two that would read alike. There are none unless both classes have dies.
   */
  public List<Double> equalLosses() {
    if (kept().judged().defective() == 0 || kept().judged().good() == 0) {
      return List.of();
    }
    Stream<Double> own =
        Stream.concat(Stream.of(kept()), methods.stream().filter(MethodResult::isBaseline))
            .map(method -> method.judged().yieldLoss());
    Set<String> shown = new HashSet<>();
    return Stream.concat(own, USUAL_LOSSES.stream())
        .filter(loss -> loss < 1 && shown.add(Numbers.percent(loss)))
        .sorted()
        .toList();
  }

  /** The options that were given, and the defaults that decide most. */
  public Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>(model.provenance());
    settings.keySet().retainAll(Set.of("seed", "holdout"));
    settings.put("objective", model.cutoffs().settings().objective().toString());
    settings.put("pooling", Names.word(model.cutoffs().settings().pooling()));
    settings.put("batch", batching.toString());
    settings.put("scale-within", Names.word(model.inputs().drift().within()));
    settings.putAll(run.invocation().options());
    return settings;
  }
}
