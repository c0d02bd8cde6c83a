package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.fit.TestProfile.Readings;
import dev.waferscreen.internal.outlier.rule.SuspectList;
import dev.waferscreen.internal.outlier.summary.TestSummary.Shape;
import dev.waferscreen.internal.program.SpecLimits;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** A pass that gives each test's mean, sigma and shape on the passing dies, also by site. */
public final class TestSummaries implements Aggregate<BudgetedGroup, TestSummaries> {

  /** The sums are exact, so that the order in which groups are merged cannot show. */
  private record Sums(long count, BigDecimal sum, BigDecimal squares, long coded)
      implements Serializable {
    static Sums of(Readings readings) {
      BigDecimal mean = new BigDecimal(readings.mean());
      BigDecimal sum = mean.multiply(BigDecimal.valueOf(readings.count()));
      BigDecimal squares = sum.multiply(mean).add(new BigDecimal(readings.squares()));
      return new Sums(readings.count(), sum, squares, readings.coded());
    }

    Sums plus(Sums other) {
      return new Sums(
          count + other.count, sum.add(other.sum), squares.add(other.squares), coded + other.coded);
    }

    Readings readings() {
      BigDecimal dies = BigDecimal.valueOf(Math.max(1, count));
      double mean = sum.divide(dies, MathContext.DECIMAL128).doubleValue();
      BigDecimal spread = squares.multiply(dies).subtract(sum.pow(2));
      double aboutMean = spread.divide(dies, MathContext.DECIMAL128).doubleValue();
      return new Readings(count, mean, aboutMean, coded);
    }
  }

  private static final class Test implements Serializable {

    final TreeMap<String, Sums> bySite = new TreeMap<>(KeyText.ORDER);
    final HashMap<Shape, Long> shapes = new HashMap<>();
    final TreeSet<Double> codes = new TreeSet<>();
    final HashSet<SpecLimits> limits = new HashSet<>();
    long unflaggedCodes;

    Test plus(Test other) {
      other.bySite.forEach((site, sums) -> bySite.merge(site, sums, Sums::plus));
      other.shapes.forEach((shape, dies) -> shapes.merge(shape, dies, Long::sum));
      codes.addAll(other.codes);
      limits.addAll(other.limits);
      unflaggedCodes += other.unflaggedCodes;
      return this;
    }

    /** The shape can differ between lots. This is the one that the most dies have. */
    Shape shape() {
      ToLongFunction<Shape> dies =
          shape ->
              shapes.entrySet().stream()
                  .filter(other -> shape.isLike(other.getKey()))
                  .mapToLong(Map.Entry::getValue)
                  .sum();
      return Collections.max(
          shapes.keySet(),
          Comparator.comparingLong(dies)
              .thenComparingInt(Shape::modes)
              .thenComparing(Shape::coarse)
              .thenComparingDouble(shape -> -shape.smallest()));
    }

    TestSummary summary(int test, String site, Sums sums) {
      SpecLimits common = limits.size() == 1 ? limits.iterator().next() : SpecLimits.NONE;
      List<Double> found = sums.coded == 0 ? List.of() : List.copyOf(codes);
      return new TestSummary(test, "", site, sums.readings(), common, shape(), found);
    }

    TestSummary whole(int test) {
      return summary(test, "", bySite.values().stream().reduce(Sums::plus).orElseThrow());
    }
  }

  private final TreeMap<Integer, Test> tests = new TreeMap<>();

  @Override
  public void add(BudgetedGroup group) {
    GroupDies dies = group.dies();
    Map<Integer, Long> flaggedCodes = flaggedCodes(group.groupFlags());
    for (TestProfile profile : group.scored().profiles()) {
      Test test = tests.computeIfAbsent(profile.test(), unused -> new Test());
      for (int site = 0; site < dies.sites().size(); site++) {
        Readings readings = profile.ofSite(site, dies);
        test.bySite.merge(dies.sites().get(site), Sums.of(readings), Sums::plus);
        test.shapes.merge(Shape.of(profile), readings.count(), Long::sum);
      }
      test.codes.addAll(profile.codes().found());
      test.unflaggedCodes -= flaggedCodes.getOrDefault(profile.test(), 0L);
      for (int wafer = 0; wafer < dies.wafers().size(); wafer++) {
        test.unflaggedCodes += profile.ofWafer(wafer).coded();
        if (profile.ofWafer(wafer).count() > 0) {
          test.limits.add(group.tests().get(profile.test()).limitsOn(dies.wafers().get(wafer)));
        }
      }
    }
  }

  /** By test, the flagged dies that have a code in it. */
  private static Map<Integer, Long> flaggedCodes(GroupFlags groupFlags) {
    int[] flagging = groupFlags.ruleBits();
    Map<Integer, Long> flagged = new HashMap<>();
    for (SuspectList list : groupFlags.scores().suspectLists()) {
      if (list.kind() == SuspectList.Kind.CODE) {
        flagged.put(
            list.test(), IntStream.of(list.dies()).filter(die -> flagging[die] != 0).count());
      }
    }
    return flagged;
  }

  @Override
  public TestSummaries merge(TestSummaries other) {
    other.tests.forEach((index, test) -> tests.merge(index, test, Test::plus));
    return this;
  }

  /** A summary over all dies for each test that some passing die has, in their order. */
  public List<TestSummary> whole() {
    return tests.entrySet().stream().map(test -> test.getValue().whole(test.getKey())).toList();
  }

  /** The summaries of those sites that differ from the whole. */
  public List<TestSummary> sites() {
    List<TestSummary> differing = new ArrayList<>();
    tests.forEach(
        (index, test) -> {
          TestSummary whole = test.whole(index);
          test.bySite.entrySet().stream()
              .filter(site -> !site.getKey().isEmpty())
              .map(site -> test.summary(index, site.getKey(), site.getValue()))
              .filter(site -> site.differsFrom(whole))
              .forEach(differing::add);
        });
    return differing;
  }

  /** How many dies have an instrument's code in a test, and are not flagged. */
  public long unflaggedCodes(int test) {
    return Objects.requireNonNull(tests.get(test)).unflaggedCodes;
  }
}
