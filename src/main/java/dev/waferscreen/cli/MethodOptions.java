package dev.waferscreen.cli;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.learn.Methods;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What is learned, and how. */
final class MethodOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "paper, weighted, auto (default), which keeps the better of those two, or joint. An"
              + " option of one method alone selects it.")
  @Nullable String method;

  @Option(
      names = "--train-defective",
      paramLabel = "SIZE",
      description = "Defective dies to learn from, as 20%% or 2 (paper: 50%%; others: all).")
  @Nullable String trainDefective;

  @Option(
      names = "--train-good",
      paramLabel = "SIZE",
      description = "Good dies to learn from (paper: 10%%; others: all).")
  @Nullable String trainGood;

  @Option(
      names = "--scale-within",
      paramLabel = "WHAT",
      description = "Against drift: scale each test within its wafer or lot (none).")
  String scaleWithin = Names.word(DriftScaling.NONE.within());

  @Option(
      names = "--scale-by",
      paramLabel = "NAME",
      description = "With that: median and IQR (default), or mean and sd.")
  @Nullable String scaleBy;

  @Mixin WeightedOptions weighted = new WeightedOptions();
  @Mixin JointOptions joint = new JointOptions(weighted);
  @Mixin PaperOptions paper = new PaperOptions();

  DriftScaling drift() {
    DriftScaling drift =
        DriftScaling.parse(
            scaleWithin, Objects.requireNonNullElse(scaleBy, Names.word(DriftScaling.NONE.by())));
    if (scaleBy != null && drift.isNone()) {
      throw new InputException("Cannot use --scale-by without --scale-within wafer or lot.");
    }
    return drift;
  }

  /**
   * The methods that --method names, or else the only one that takes the options given, or else
   * those of auto.
   */
  List<Method> methods(TuneOptions tune) {
    if (!tune.splitColumn.isEmpty()
        && (trainDefective != null || trainGood != null || paper.trainPatterns != null)) {
      throw new InputException(
          "Cannot use both --split-column and a sample size: the column says which dies train.");
    }
    List<OneMethodOptions> all = List.of(paper, weighted, joint);
    List<OneMethodOptions> given = all.stream().filter(one -> one.given().isPresent()).toList();
    String word =
        method != null
            ? method
            : given.contains(joint)
                ? joint.name()
                : given.size() == 1 ? given.get(0).name() : Methods.AUTO;
    List<String> names = Methods.named(word, defaults()).stream().map(Method::name).toList();
    List<OneMethodOptions> chosen = all.stream().filter(one -> names.contains(one.name())).toList();
    for (OneMethodOptions options : given) {
      if (chosen.stream().noneMatch(one -> one.takes(options))) {
        throw Refusal.of(
            "Cannot use %s with --method %s: it is an option of the %s method.",
            options.given().orElseThrow(), word, options.name());
      }
    }
    return chosen.stream().map(one -> one.method(defective(), good())).toList();
  }

  /** Those of auto are shown beside a method whose model is harder to read. */
  List<Method> beside(List<Method> chosen) {
    return chosen.stream().allMatch(Method::givesPlainLimits)
        ? List.of()
        : Methods.named(Methods.AUTO, defaults());
  }

  private List<Method> defaults() {
    return Methods.all(defective(), good());
  }

  private @Nullable SampleSize defective() {
    return OneMethodOptions.size(Setting.TRAIN_DEFECTIVE, trainDefective);
  }

  private @Nullable SampleSize good() {
    return OneMethodOptions.size(Setting.TRAIN_GOOD, trainGood);
  }
}
