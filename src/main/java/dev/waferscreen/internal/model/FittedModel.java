package dev.waferscreen.internal.model;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.program.TestDefinition;
import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that a fit has learned: the Cics that give a die its score, and the cutoffs that flag it.
 *
 * @param calibration turns a score into a probability; null for a method that gives none
 * @param provenance the settings and versions behind the model
 */
public record FittedModel(
    Learned learned,
    Cutoffs cutoffs,
    @Nullable Calibration calibration,
    Inputs inputs,
    Map<String, String> provenance)
    implements Serializable {
  /**
   * What retuning leaves alone: the method's name, what it learned, and what the leak checks found.
   */
  public record Learned(
      String method, Scorer scorer, Ranking ranking, List<Warning> warnings, TrainingLot lot)
      implements Serializable {
    public Learned(String method, Scorer scorer, Ranking ranking, List<Warning> warnings) {
      this(method, scorer, ranking, warnings, TrainingLot.UNKNOWN);
    }
  }

  /**
   * Every test that a model was offered, by name and in order, and how it scales them. The
   * definitions are those before the scaling.
   */
  public record Inputs(Map<String, TestDefinition> definitions, DriftScaling drift)
      implements Serializable {
    public static Inputs of(List<TestDefinition> tests, DriftScaling drift) {
      Map<String, TestDefinition> definitions = new LinkedHashMap<>();
      tests.forEach(test -> definitions.put(test.name(), test.withLimitsByWafer(Map.of())));
      return new Inputs(definitions, drift);
    }

    public List<String> tests() {
      return List.copyOf(definitions.keySet());
    }

    /** A test as the tester logged it. */
    public TestDefinition unscaled(String test) {
      return definitions.getOrDefault(test, TestDefinition.of(test, ""));
    }

    /** A test as the Cics see it. */
    public TestDefinition test(String test) {
      return drift.isNone() ? unscaled(test) : unscaled(test).inSigmas();
    }
  }

  public String method() {
    return learned.method();
  }

  public Scorer scorer() {
    return learned.scorer();
  }

  /** The feature that a condition names, be it measured or derived, as the Cics see it. */
  public TestDefinition test(String name) {
    DerivedTests derived = scorer().derived();
    String measured = derived.place(name).map(PlaceTest::test).orElse("");
    return derived.has(name)
        ? TestDefinition.of(name, measured.isEmpty() ? "" : inputs.test(measured).units())
        : inputs.test(name);
  }

  /** A Cic as people read it, with units. */
  public String describe(Cic cic) {
    return cic.describeIn(name -> test(name).units());
  }

  /** This model with other cutoffs, and any probability fitted anew to the scores behind them. */
  public FittedModel withCutoffs(Cutoffs retuned) {
    Calibration curve = calibration == null ? null : Calibration.of(retuned.evidence());
    return new FittedModel(learned, retuned, curve, inputs, provenance);
  }

  public FittedModel withProvenance(Map<String, String> notes) {
    Map<String, String> all = new TreeMap<>(provenance);
    all.putAll(notes);
    return new FittedModel(learned, cutoffs, calibration, inputs, all);
  }

  public FittedModel withWarnings(List<Warning> warnings) {
    Learned checked = new Learned(method(), scorer(), learned.ranking, warnings, learned.lot);
    return new FittedModel(checked, cutoffs, calibration, inputs, provenance);
  }

  public FittedModel withTrainingLot(TrainingLot lot) {
    Learned known = new Learned(method(), scorer(), learned.ranking, learned.warnings, lot);
    return new FittedModel(known, cutoffs, calibration, inputs, provenance);
  }

  /**
   * The tests that only a guard reads, and on which no known defect has shown. A die can be scored
   * without them.
   */
  public Set<String> optionalTests() {
    Set<String> tests = new HashSet<>(Scorecard.appliesTo(this) ? scorer().tests() : List.of());
    scorer().cics().stream()
        .filter(cic -> cic.nPos() > 0)
        .forEach(cic -> tests.remove(cic.first().test()));
    return tests;
  }

  /** What a user must know before trusting this model. */
  public List<Warning> warnings() {
    Warnings warnings = new Warnings();
    learned.warnings().forEach(warnings::add);
    if (cutoffs.tunedOn() == TunedOn.TRAINING) {
      warnings.add(
          Warning.Kind.BEST_CASE,
          "One class has no labelled die left to tune on, so the cutoff was tuned on the training"
              + " dies too. The tuned figures say little about new dies.");
    }
    if (cutoffs.leansOnEarlier()) {
      warnings.add(
          Warning.Kind.CUTOFFS,
          "The cutoff was retuned on only %,d defective and %,d good dies, so it still rests in"
              + " part on the model's earlier ones.",
          cutoffs.scores().defective(),
          cutoffs.scores().good());
    }
    ScoreTable scores = cutoffs.evidence();
    if (scores.defectiveMean() < scores.goodMean()) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "Defective dies score lower than good ones on average (Av1 %.3f < Av0 %.3f): the Cics do"
              + " not mark this defect.",
          scores.defectiveMean(),
          scores.goodMean());
    }
    if (cutoffs.overall() == ScoreTable.FLAG_NOTHING) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "No cutoff does better than flagging nothing, so the overall cutoff flags nothing.");
    }
    return warnings.list();
  }
}
