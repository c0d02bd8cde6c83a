package dev.waferscreen.cli;

import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.paper.CicSelection;
import dev.waferscreen.internal.learn.paper.PaperMethod;
import dev.waferscreen.internal.learn.paper.RankBy;
import dev.waferscreen.internal.learn.paper.ScaleEstimator;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.split.SampleSize;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options of the paper's method. */
final class PaperOptions extends OneMethodOptions {
  @Option(names = "--bins", paramLabel = "N", description = "Paper: bins per histogram (1000).")
  int bins = PaperMethod.DEFAULT.bins();

  @Option(
      names = "--digits",
      paramLabel = "N",
      description = "Paper: significant digits of scaled values (3); 0 for raw values.")
  int digits = PaperMethod.DEFAULT.digits();

  @Option(
      names = "--scale",
      paramLabel = "NAME",
      description = "Paper: the estimator of mean and sd: population (default), sample or brugger.")
  ScaleEstimator scale = PaperMethod.DEFAULT.scale();

  @Option(
      names = "--rank-by",
      paramLabel = "NAME",
      description = "Paper: count (n_diff, default) or share.")
  RankBy rankBy = PaperMethod.DEFAULT.rankBy();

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
  Indicator indicator = PaperMethod.DEFAULT.indicator();

  @Option(
      names = "--train-patterns",
      paramLabel = "SIZE",
      description = "Paper: defective dies for the patterns of qmax and qmin (10%%).")
  @Nullable String trainPatterns;

  @Override
  String name() {
    return PaperMethod.NAME;
  }

  @Override
  Method method(@Nullable SampleSize defective, @Nullable SampleSize good) {
    List<String> named = cics.stream().map(String::strip).toList();
    return new PaperMethod(
        bins,
        digits,
        scale,
        rankBy,
        CicSelection.of(top, named, minDefectiveShare, maxGoodShare),
        indicator,
        Objects.requireNonNullElse(defective, PaperMethod.DEFAULT.trainDefective()),
        Objects.requireNonNullElse(good, PaperMethod.DEFAULT.trainGood()),
        size(Setting.TRAIN_PATTERNS, trainPatterns));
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
