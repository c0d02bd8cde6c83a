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
  @Option(
      names = "--bins",
      paramLabel = "N",
      description =
          "Paper's method: the number of bins in each test's histogram, from 3 to 100000. Fewer"
              + " bins give wider Cics. Default: 1000.")
  int bins = PaperMethod.DEFAULT.bins();

  @Option(
      names = "--digits",
      paramLabel = "N",
      description =
          "Paper's method: how many significant digits a scaled value keeps before it is binned."
              + " With 0, the bins are cut on the raw values. Default: 3.")
  int digits = PaperMethod.DEFAULT.digits();

  @Option(
      names = "--scale",
      paramLabel = "NAME",
      description =
          "Paper's method: where a test's mean and standard deviation come from. population takes"
              + " all dies outside the holdout. sample takes the training dies with the divisor n -"
              + " 1, and brugger with n - 1.5. Default: population.")
  ScaleEstimator scale = PaperMethod.DEFAULT.scale();

  @Option(
      names = "--rank-by",
      paramLabel = "NAME",
      description =
          "Paper's method: what ranks the tests. count is n_diff, the defective training dies in a"
              + " test's fullest bin less the good ones there. share is the same difference in"
              + " shares of each class. Default: count.")
  RankBy rankBy = PaperMethod.DEFAULT.rankBy();

  @Option(
      names = "--top",
      paramLabel = "N",
      description =
          "Paper's method: how many of the best-ranked tests become Cics (AutoCics). It excludes"
              + " --cics and the two shares of FindCics. Default: a tenth of the tests.")
  @Nullable Integer top;

  @Option(
      names = "--cics",
      paramLabel = "TEST",
      split = ",",
      description =
          "Paper's method: the tests that become Cics, whatever their rank. Their ranges are still"
              + " learned.")
  List<String> cics = new ArrayList<>();

  @Option(
      names = "--min-defective-share",
      paramLabel = "SHARE",
      converter = Share.class,
      description =
          "Paper's method: takes a test as a Cic only if its fullest bin holds more than this share"
              + " of the defective training dies (b+ of FindCics), as in 0.3 or 30%. It is 0.3 if"
              + " only --max-good-share is given.")
  @Nullable Double minDefectiveShare;

  @Option(
      names = "--max-good-share",
      paramLabel = "SHARE",
      converter = Share.class,
      description =
          "Paper's method: takes a test as a Cic only if its fullest bin holds less than this share"
              + " of the good training dies (b- of FindCics). It is 0.01 if only"
              + " --min-defective-share is given.")
  @Nullable Double maxGoodShare;

  @Option(
      names = "--indicator",
      paramLabel = "NAME",
      description =
          "Paper's method: how a die's active Cics become its score. count is their number. qmax is"
              + " the largest share of them that any one reference die has too, and qmin is the"
              + " smallest. Default: count.")
  Indicator indicator = PaperMethod.DEFAULT.indicator();

  @Option(
      names = "--train-patterns",
      paramLabel = "SIZE",
      description =
          "Paper's method: how many defective dies are the reference dies of qmax and qmin, as a"
              + " count or a share. Default: 10%.")
  @Nullable String trainPatterns;

  @Override
  String methodName() {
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

  /** Reads a share that is written as 0.3 or as 30%. */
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
