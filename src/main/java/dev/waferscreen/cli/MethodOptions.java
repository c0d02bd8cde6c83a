package dev.waferscreen.cli;

import dev.waferscreen.core.Drift;
import dev.waferscreen.core.Indicator;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.SampleSize;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.paper.CicSelection;
import dev.waferscreen.core.paper.PaperSettings;
import dev.waferscreen.core.paper.RankBy;
import dev.waferscreen.core.paper.ScaleEstimator;
import dev.waferscreen.core.weighted.WeightedSettings;
import dev.waferscreen.ml.fit.Plan;
import dev.waferscreen.report.Invocation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** What is learned, and how. */
final class MethodOptions {
  private static final List<String> PAPER =
      List.of(
          "bins",
          "digits",
          "scale",
          "rank-by",
          "top",
          "cics",
          "min-defective-share",
          "max-good-share",
          "indicator",
          "train-patterns");
  private static final List<String> WEIGHTED = List.of("max-cics", "max-tests");

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "paper, weighted, or auto (default), which keeps the better. An option of one method"
              + " alone selects it.")
  Plan.@Nullable Methods method;

  @Option(
      names = "--train-defective",
      paramLabel = "SIZE",
      description = "Defective dies to learn from, as 20%% or 2 (paper: 50%%; weighted: all).")
  @Nullable String trainDefective;

  @Option(
      names = "--train-good",
      paramLabel = "SIZE",
      description = "Good dies to learn from (paper: 10%%; weighted: all).")
  @Nullable String trainGood;

  @Option(
      names = "--scale-within",
      paramLabel = "WHAT",
      description = "Against drift: scale each test within its wafer or lot (none).")
  String scaleWithin = Names.word(Drift.NONE.within());

  @Option(
      names = "--scale-by",
      paramLabel = "NAME",
      description = "With that: median and IQR (default), or mean and sd.")
  String scaleBy = Names.word(Drift.NONE.by());

  @Option(names = "--max-cics", paramLabel = "N", description = "Weighted: the most Cics (100).")
  int maxCics = WeightedSettings.DEFAULT.maxCics();

  @Option(
      names = "--max-tests",
      paramLabel = "N",
      description = "Weighted: the most distinct tests.")
  int maxTests = WeightedSettings.DEFAULT.maxTests();

  @Option(names = "--bins", paramLabel = "N", description = "Paper: bins per histogram (1000).")
  int bins = PaperSettings.DEFAULT.bins();

  @Option(
      names = "--digits",
      paramLabel = "N",
      description = "Paper: significant digits of scaled values (3); 0 for raw values.")
  int digits = PaperSettings.DEFAULT.digits();

  @Option(
      names = "--scale",
      paramLabel = "NAME",
      description = "Paper: the estimator of mean and sd: population (default), sample or brugger.")
  ScaleEstimator scale = PaperSettings.DEFAULT.scale();

  @Option(
      names = "--rank-by",
      paramLabel = "NAME",
      description = "Paper: count (n_diff, default) or share.")
  RankBy rankBy = PaperSettings.DEFAULT.rankBy();

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "Paper: the top ranks that become Cics (a tenth of the tests).")
  @Nullable Integer top;

  @Option(
      names = "--cics",
      paramLabel = "TEST",
      split = ",",
      description = "Paper: these tests are the Cics.")
  List<String> cics = new ArrayList<>();

  @Option(
      names = "--min-defective-share",
      paramLabel = "SHARE",
      converter = Share.class,
      description = "Paper: b+ of FindCics (0.3 with the next).")
  @Nullable Double minDefectiveShare;

  @Option(
      names = "--max-good-share",
      paramLabel = "SHARE",
      converter = Share.class,
      description = "Paper: b- of FindCics (0.01 with the last).")
  @Nullable Double maxGoodShare;

  @Option(
      names = "--indicator",
      paramLabel = "NAME",
      description = "Paper: count (default), qmax or qmin.")
  Indicator indicator = PaperSettings.DEFAULT.indicator();

  @Option(
      names = "--train-patterns",
      paramLabel = "SIZE",
      description = "Paper: defective dies for the patterns of qmax and qmin (10%%).")
  @Nullable String trainPatterns;

  Plan plan(Invocation invocation) {
    Set<String> given = invocation.options().keySet();
    if (given.contains("split-column")
        && given.stream().anyMatch(option -> option.startsWith("train-"))) {
      throw new InputException(
          "Cannot use both --split-column and a sample size: the column says which dies train.");
    }
    Drift drift = Drift.parse(scaleWithin, scaleBy);
    if (given.contains("scale-by") && drift.isNone()) {
      throw new InputException("Cannot use --scale-by without --scale-within wafer or lot.");
    }
    SampleSize defective = size("--train-defective", trainDefective);
    SampleSize good = size("--train-good", trainGood);
    PaperSettings paper =
        new PaperSettings(
                bins,
                digits,
                scale,
                rankBy,
                CicSelection.of(
                    top,
                    cics.stream().map(String::strip).toList(),
                    minDefectiveShare,
                    maxGoodShare),
                indicator,
                PaperSettings.DEFAULT.trainDefective(),
                PaperSettings.DEFAULT.trainGood(),
                size("--train-patterns", trainPatterns))
            .training(defective, good);
    return Plan.of(
        methods(given),
        paper,
        new WeightedSettings(maxCics, maxTests, defective, good),
        drift,
        TuneSettings.DEFAULT);
  }

  private Plan.Methods methods(Set<String> given) {
    Optional<String> paper = PAPER.stream().filter(given::contains).findFirst();
    Optional<String> weighted = WEIGHTED.stream().filter(given::contains).findFirst();
    if (method == null) {
      return paper.isPresent() == weighted.isPresent()
          ? Plan.Methods.AUTO
          : paper.isPresent() ? Plan.Methods.PAPER : Plan.Methods.WEIGHTED;
    }
    Optional<String> stray =
        method == Plan.Methods.AUTO
            ? Optional.empty()
            : method == Plan.Methods.PAPER ? weighted : paper;
    if (stray.isPresent()) {
      throw new InputException(
          "Cannot use --"
              + stray.get()
              + " with --method "
              + Names.word(method)
              + ": it is an option of the other method.");
    }
    return method;
  }

  private static @Nullable SampleSize size(String option, @Nullable String text) {
    return text == null ? null : SampleSize.parse(option, text);
  }

  /** 0.3 or 30%. */
  static final class Share implements CommandLine.ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (!text.matches("-?\\d*\\.?\\d+([eE]-?\\d{1,3})?%?")) {
        throw new CommandLine.TypeConversionException(
            "'" + text + "' is not a share such as 0.3 or 30%");
      }
      return new BigDecimal(text.replace("%", ""))
          .movePointLeft(text.endsWith("%") ? 2 : 0)
          .doubleValue();
    }
  }
}
