package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.budget.LimitsInUnits;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.fit.WaferSiteOffsets;
import dev.waferscreen.internal.outlier.rule.Rule;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Asks for a {@link TestPlot} of one test on one wafer, with all that is needed to show the test as
 * a rule saw it.
 *
 * @param limits one for each site, or one for all; none if the rule did not score the test
 * @param dies the ids of the flagged dies that the plot must mark
 */
public record PlotRequest(
    Key key,
    InstrumentCodes codes,
    WaferSiteOffsets offsets,
    List<LimitsInUnits.Limit> limits,
    Set<Long> dies)
    implements Serializable {
  PlotRequest(Key key, TestProfile test, List<LimitsInUnits.Limit> limits) {
    this(key, test.codes(), test.offsets(), limits, new HashSet<>());
  }

  /** The rule whose plot explains a flag. One without a plot of its own takes that of PAT. */
  static Rule drawnAs(GroupFlags.Flag flag) {
    Rule rule = flag.list().rule();
    return rule.isPartAverage() || (rule == Rule.NNR && flag.list().kind().isFar())
        ? rule
        : Rule.PAT;
  }

  /** The group is that of the wafers which were fitted together. */
  public record Key(String group, String wafer, Rule rule, int test) implements Serializable {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::wafer, KeyText.ORDER)
            .thenComparingInt(Key::test)
            .thenComparing(Key::rule)
            .thenComparing(Key::group);

    /** Whether the histogram is of each value less its neighbours' median. */
    boolean showsResiduals() {
      return rule == Rule.NNR;
    }
  }
}
