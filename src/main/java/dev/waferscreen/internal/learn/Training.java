package dev.waferscreen.internal.learn;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.score.GroupScaling;
import dev.waferscreen.internal.split.Splitter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Fits a plan's methods to one table, all with the same holdout and the same scaling. */
public final class Training implements AutoCloseable {
  private final TrainingPlan plan;
  private final Splitter splitter;
  private final DieTable dies;
  private final FittedModel.Inputs inputs;
  private final Map<String, Learner> learners = new ConcurrentHashMap<>();

  /** Takes dies with their label and batch, and a splitter of the same dies. */
  public Training(DieTable dies, Splitter splitter, TrainingPlan plan) {
    this.plan = plan;
    this.splitter = splitter;
    inputs = FittedModel.Inputs.of(dies.tests().definitions(), plan.drift());
    this.dies = dies.withTests(GroupScaling.scaled(dies, inputs.tests(), plan.drift()));
  }

  /**
   * A model of each method, the best first, each with the warnings of the leak checks. A method
   * that finds no model leaves only a warning, unless none finds one.
   */
  public List<TunedModel> fit(Warnings warnings) {
    return fit(plan.methods(), true, warnings);
  }

  /** Models of further methods, which are only compared with the plan's. */
  public List<TunedModel> fitForComparison(List<Method> methods, Warnings warnings) {
    return fit(methods, false, warnings);
  }

  private List<TunedModel> fit(List<Method> methods, boolean required, Warnings warnings) {
    Map<String, BackgroundTask<TunedModel>> running = new LinkedHashMap<>();
    methods.forEach(method -> running.put(method.name(), new BackgroundTask<>(() -> fit(method))));
    // Closing waits, so that no method still runs when the failure of another is thrown.
    running.values().forEach(BackgroundTask::close);
    List<TunedModel> ranked = new ArrayList<>();
    Map<String, InputException> refusals = new LinkedHashMap<>();
    running.forEach(
        (name, task) -> {
          try {
            insert(task.get(), ranked);
          } catch (InputException e) {
            refusals.put(name, e);
          }
        });
    if (required && ranked.isEmpty()) {
      throw refusals.values().iterator().next();
    }
    String refused = "The %s method gave no model. %s";
    refusals.forEach(
        (name, e) -> warnings.add(Warning.Kind.OTHER_METHOD, refused, name, e.getMessage()));
    return ranked;
  }

  /** Models are compared in pairs, which gives no total order that a sort could rely on. */
  private static void insert(TunedModel fitted, List<TunedModel> ranked) {
    Cutoffs cutoffs = fitted.model().cutoffs();
    long better =
        ranked.stream().takeWhile(other -> other.model().cutoffs().beats(cutoffs)).count();
    ranked.add((int) better, fitted);
  }

  private TunedModel fit(Method method) {
    return dies.withJobDescription(
        "Learning by the " + method.name() + " method",
        () -> {
          Learner learner = method.start(splitter.split(method).withTests(dies.tests()), inputs);
          learners.put(method.name(), learner);
          return learner.fit(plan.tuning()).withLeakChecks();
        });
  }

  /** The learner that gave a model, which can give others on more or fewer tests. */
  public Learner learner(TunedModel fitted) {
    return Objects.requireNonNull(learners.get(fitted.model().method()));
  }

  @Override
  public void close() {
    learners.values().forEach(Learner::close);
    splitter.close();
  }
}
