package dev.waferscreen.cli;

import dev.waferscreen.internal.learn.Methods;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose a method of {@link Methods}, and those that all methods share. */
final class MethodOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "How the model is learned. paper finds defects that pile up on one value. weighted also"
              + " finds tails and broad ranges. auto fits both and keeps the better. joint also"
              + " finds defects in combinations of tests, but gives no plain limits. Default: auto,"
              + " or the method whose own options you give.")
  @Nullable String method;

  @Option(
      names = "--train-defective",
      paramLabel = "SIZE",
      description =
          "How many defective dies to learn from, as a count such as 2 or a share such as 20%. The"
              + " rest tune the cutoffs. Default: 50% for paper. The other methods take all, or"
              + " 80% where each class has 1000 dies or more.")
  @Nullable String trainDefective;

  @Option(
      names = "--train-good",
      paramLabel = "SIZE",
      description =
          "How many good dies to learn from, as a count or a share. Default: 10% for paper. The"
              + " other methods take all, or 80% where each class has 1000 dies or more.")
  @Nullable String trainGood;

  @Option(
      names = "--scale-within",
      paramLabel = "WHAT",
      description =
          "Scales each test within the die's own wafer or lot, so that process drift does not move"
              + " the scores: wafer, lot or none. The model's limits are then in sigmas. Default:"
              + " none.")
  String scaleWithin = Names.word(DriftScaling.NONE.within());

  @Option(
      names = "--scale-by",
      paramLabel = "NAME",
      description =
          "How --scale-within scales a test: median uses the median and IQR / 1.35, and mean uses"
              + " the mean and the standard deviation. Default: median.")
  @Nullable String scaleBy;

  @Mixin WeightedOptions weighted = new WeightedOptions();
  @Mixin JointOptions joint = new JointOptions(weighted);
  @Mixin PaperOptions paper = new PaperOptions();

  DriftScaling drift() {
    DriftScaling drift =
        DriftScaling.parse(
            scaleWithin, Objects.requireNonNullElse(scaleBy, Names.word(DriftScaling.NONE.by())));
    if (scaleBy != null && drift.isNone()) {
      throw Refusal.of("Cannot use --scale-by without --scale-within wafer or lot.");
    }
    return drift;
  }

  /** The methods to fit, each with the options that were given for it. */
  List<Method> methods(TuneOptions tune) {
    if (!tune.splitColumn.isEmpty()
        && (trainDefective != null || trainGood != null || paper.trainPatterns != null)) {
      throw Refusal.of(
          "Cannot use both --split-column and a sample size: the column says which dies train.");
    }
    List<OneMethodOptions> given = groups().filter(group -> group.given().isPresent()).toList();
    String word = method != null ? method : impliedBy(given);
    List<Method> chosen = Methods.named(word, defaults());
    for (OneMethodOptions group : given) {
      if (chosen.stream().noneMatch(group::appliesTo)) {
        throw Refusal.of(
            "Cannot use %s with --method %s: it is an option of the %s method.",
            group.given().orElseThrow(), word, group.methodName());
      }
    }
    return chosen.stream().map(this::configured).toList();
  }

  /** The first method that can use all options that were given, or else auto. */
  private String impliedBy(List<OneMethodOptions> given) {
    return defaults().stream()
        .filter(
            method -> !given.isEmpty() && given.stream().allMatch(group -> group.appliesTo(method)))
        .map(Method::name)
        .findFirst()
        .orElse(Methods.AUTO);
  }

  /** A method that has no options of its own keeps its defaults. */
  private Method configured(Method method) {
    return groups()
        .filter(group -> group.methodName().equals(method.name()))
        .map(group -> group.method(defective(), good()))
        .findFirst()
        .orElse(method);
  }

  private Stream<OneMethodOptions> groups() {
    return Stream.of(paper, weighted, joint);
  }

  /** Beside a method that gives no plain limits, those of auto are fitted for comparison. */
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
