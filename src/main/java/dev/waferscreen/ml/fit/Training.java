package dev.waferscreen.ml.fit;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Method;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Choice;
import dev.waferscreen.core.paper.PaperSettings;
import dev.waferscreen.core.weighted.WeightedSettings;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Tests;
import dev.waferscreen.ml.split.Splitter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Fits a plan's methods to one table, all with the same holdout and the same scaling. */
public final class Training implements AutoCloseable {
  private final Plan plan;
  private final Splitter splitter;
  private final Tests tests;
  private final Screen.Inputs inputs;
  private final Map<Method, Learner> learners = new EnumMap<>(Method.class);
  private final List<String> warnings = new ArrayList<>();

  /** Takes dies with their label and batch, and a splitter of the same dies. */
  public Training(Dies dies, Splitter splitter, Plan plan) {
    this.plan = plan;
    this.splitter = splitter;
    inputs = new Screen.Inputs(dies.tests().names(), dies.tests().specs(), plan.drift());
    tests = Norms.scaled(dies, inputs.tests(), plan.drift());
  }

  /** A model of each method, the best first. One that cannot be fitted leaves only a warning. */
  public List<Fitted> fit() {
    List<Fitted> fits = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    for (Method method : plan.methods()) {
      try {
        fits.add(learner(method).fit(plan.tuning()));
      } catch (InputException e) {
        refusals.add(e);
        warnings.add("The " + Names.word(method) + " method gave no model. " + e.getMessage());
      }
    }
    if (fits.isEmpty()) {
      throw refusals.get(0);
    }
    if (fits.size() == 2
        && !Choice.prefersFirst(fits.get(0).screen().cutoffs(), fits.get(1).screen().cutoffs())) {
      Collections.reverse(fits);
    }
    return fits;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public Learner learner(Method method) {
    return learners.computeIfAbsent(method, this::start);
  }

  private Learner start(Method method) {
    if (method == Method.PAPER) {
      PaperSettings paper = Objects.requireNonNull(plan.paper());
      return new PaperLearner(splitter.split(paper).reading(tests), paper, inputs);
    }
    WeightedSettings weighted = Objects.requireNonNull(plan.weighted());
    return new WeightedLearner(splitter.split(weighted).reading(tests), weighted, inputs);
  }

  @Override
  public void close() {
    learners.values().forEach(Learner::close);
  }
}
