package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.message.CodeWarnings;
import dev.waferscreen.internal.outlier.budget.Decision;
import dev.waferscreen.internal.outlier.budget.JudgedGroup;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** A pass that describes each test's readings on the passing dies, as a whole and by site. */
public final class TestSummaries implements Aggregate<JudgedGroup, TestSummaries> {
  private static final long serialVersionUID = 1L;

  /** Exact, so that the order of the groups cannot show. */
  private record Sums(long count, BigDecimal sum, BigDecimal squares, long coded)
      implements Serializable {
    static Sums of(TestProfile.Readings readings) {
      BigDecimal sum =
          new BigDecimal(readings.mean()).multiply(BigDecimal.valueOf(readings.count()));
      BigDecimal squares =
          sum.multiply(new BigDecimal(readings.mean())).add(new BigDecimal(readings.squares()));
      return new Sums(readings.count(), sum, squares, readings.coded());
    }

    Sums plus(Sums other) {
      return new Sums(
          count + other.count, sum.add(other.sum), squares.add(other.squares), coded + other.coded);
    }

    TestProfile.Readings readings() {
      BigDecimal dies = BigDecimal.valueOf(Math.max(1, count));
      return new TestProfile.Readings(
          count,
          sum.divide(dies, MathContext.DECIMAL128).doubleValue(),
          squares
              .multiply(dies)
              .subtract(sum.pow(2))
              .divide(dies, MathContext.DECIMAL128)
              .doubleValue(),
          coded);
    }
  }

  /** One test. */
  private static final class Test implements Serializable {
    private static final long serialVersionUID = 1L;

    final TreeMap<String, Sums> bySite = new TreeMap<>(KeyText.ORDER);
    final HashMap<TestSummary.Shape, Long> shapes = new HashMap<>();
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

    /** That of the most dies. */
    TestSummary.Shape shape() {
      Map<List<?>, Long> dies = new HashMap<>();
      shapes.forEach(
          (shape, count) -> dies.merge(List.of(shape.modes(), shape.coarse()), count, Long::sum));
      return shapes.keySet().stream()
          .max(
              Comparator.comparingLong(
                      (TestSummary.Shape one) ->
                          dies.getOrDefault(List.of(one.modes(), one.coarse()), 0L))
                  .thenComparingInt(TestSummary.Shape::modes)
                  .thenComparing(TestSummary.Shape::coarse)
                  .thenComparingDouble(one -> -one.smallest()))
          .orElseThrow();
    }

    TestSummary summary(int test, String site, Sums sums) {
      SpecLimits common = limits.size() == 1 ? limits.iterator().next() : SpecLimits.NONE;
      return new TestSummary(
          test,
          "",
          site,
          sums.readings(),
          common,
          shape(),
          sums.coded == 0 ? List.of() : List.copyOf(codes));
    }

    TestSummary whole(int test) {
      return summary(test, "", bySite.values().stream().reduce(Sums::plus).orElseThrow());
    }
  }

  private final TreeMap<Integer, Test> tests = new TreeMap<>();

  @Override
  public void add(JudgedGroup group) {
    GroupDies dies = group.dies();
    for (TestProfile profile : group.screened().profiles()) {
      Test test = tests.computeIfAbsent(profile.test(), unused -> new Test());
      for (int site = 0; site < dies.sites().size(); site++) {
        TestProfile.Readings readings = profile.ofSite(site, dies);
        test.bySite.merge(dies.sites().get(site), Sums.of(readings), Sums::plus);
        test.shapes.merge(TestSummary.Shape.of(profile), readings.count(), Long::sum);
      }
      test.codes.addAll(profile.codes().found());
      for (int wafer = 0; wafer < dies.wafers().size(); wafer++) {
        if (profile.ofWafer(wafer).count() > 0) {
          test.limits.add(group.tests().get(profile.test()).limitsOn(dies.wafers().get(wafer)));
        }
      }
    }
    countUnflaggedCodes(group);
  }

  private void countUnflaggedCodes(JudgedGroup group) {
    Decision decision = group.decision();
    int[] flagging = decision.flagging();
    Map<Integer, Long> flagged = new HashMap<>();
    for (Claim claim : decision.scores().claims()) {
      if (claim.kind() == Claim.Kind.CODE) {
        flagged.put(
            claim.test(), IntStream.of(claim.dies()).filter(die -> flagging[die] != 0).count());
      }
    }
    for (TestProfile profile : group.screened().profiles()) {
      long coded =
          IntStream.range(0, group.dies().wafers().size())
              .mapToLong(wafer -> profile.ofWafer(wafer).coded())
              .sum();
      Objects.requireNonNull(tests.get(profile.test())).unflaggedCodes +=
          coded - flagged.getOrDefault(profile.test(), 0L);
    }
  }

  @Override
  public TestSummaries merge(TestSummaries other) {
    other.tests.forEach((place, test) -> tests.merge(place, test, Test::plus));
    return this;
  }

  /** Of each test that some passing die has, in their order. */
  public List<TestSummary> whole() {
    return tests.entrySet().stream().map(test -> test.getValue().whole(test.getKey())).toList();
  }

  /** Of the sites that differ from the whole. */
  public List<TestSummary> sites() {
    List<TestSummary> differing = new ArrayList<>();
    tests.forEach(
        (place, test) -> {
          TestSummary whole = test.whole(place);
          test.bySite.entrySet().stream()
              .filter(site -> !site.getKey().isEmpty())
              .map(site -> test.summary(place, site.getKey(), site.getValue()))
              .filter(site -> site.differsFrom(whole))
              .forEach(differing::add);
        });
    return differing;
  }

  /** The tests that have codes. */
  public List<CodeWarnings.Test> codes(List<TestDefinition> definitions) {
    return tests.entrySet().stream()
        .filter(test -> !test.getValue().codes.isEmpty())
        .map(
            test ->
                new CodeWarnings.Test(
                    definitions.get(test.getKey()).name(),
                    List.copyOf(test.getValue().codes),
                    test.getValue().whole(test.getKey()).readings().coded(),
                    test.getValue().unflaggedCodes))
        .toList();
  }
}
