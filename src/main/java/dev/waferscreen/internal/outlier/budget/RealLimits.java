package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.fit.Yardstick;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.program.TestDefinition;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The limits of a {@link Decision} in each test's own units. */
public final class RealLimits {
  /**
   * A passing die with a reading is flagged by this test and rule if, and only if, it lies outside
   * the band. For a neighbour residual that is a band of distances from the neighbours' median.
   *
   * @param site empty for all
   */
  public record Limit(Rule rule, int test, String wafer, String site, Yardstick.Band band)
      implements Serializable {}

  private final Decision decision;
  private final List<TestDefinition> tests;
  private final GroupDies dies;
  private final Map<Integer, TestProfile> profiles = new HashMap<>();
  private final Map<List<Integer>, Yardstick> yardsticks = new HashMap<>();

  /** By rule, test and wafer. */
  private final Map<List<Integer>, List<Decision.Flag>> sparedSpikes;

  /** By wafer, the sites that tested a passing die. */
  private final List<int[]> sites;

  RealLimits(Decision decision, List<TestDefinition> tests) {
    this.decision = decision;
    this.tests = tests;
    dies = decision.group().dies();
    decision.group().profiles().forEach(profile -> profiles.put(profile.test(), profile));
    decision
        .scores()
        .gauges()
        .forEach(
            gauge ->
                yardsticks.put(List.of(gauge.rule().place(), gauge.test()), gauge.yardstick()));
    sparedSpikes =
        decision
            .sparedSpikes()
            .collect(
                Collectors.groupingBy(
                    one ->
                        List.of(
                            one.claim().rule().place(),
                            one.claim().test(),
                            dies.wafer()[one.die()])));
    sites =
        Stream.of(dies.byWafer())
            .map(
                own -> IntStream.of(own).map(die -> dies.site()[die]).distinct().sorted().toArray())
            .toList();
  }

  public Decision decision() {
    return decision;
  }

  public TestDefinition test(int test) {
    return tests.get(test);
  }

  public TestProfile profile(int test) {
    return Objects.requireNonNull(profiles.get(test));
  }

  /** Of every test, rule and wafer. */
  public Stream<Limit> all() {
    return decision.scores().gauges().stream()
        .flatMap(
            gauge ->
                IntStream.range(0, sites.size())
                    .boxed()
                    .flatMap(wafer -> of(gauge.rule(), gauge.test(), wafer).stream()));
  }

  /** One for the wafer, or one for each of its sites; none where it has no readings. */
  public List<Limit> of(Rule rule, int test, int wafer) {
    Yardstick yardstick = yardsticks.get(List.of(rule.place(), test));
    if (yardstick == null || profile(test).ofWafer(wafer).count() == 0) {
      return List.of();
    }
    boolean bySite = yardstick.bySite(wafer);
    List<Limit> limits = new ArrayList<>();
    for (int site : Arrays.copyOf(sites.get(wafer), bySite ? sites.get(wafer).length : 1)) {
      String name = bySite ? dies.sites().get(site) : "";
      double[] spared =
          sparedSpikes.getOrDefault(List.of(rule.place(), test, wafer), List.of()).stream()
              .filter(one -> !bySite || dies.site()[one.die()] == site)
              .mapToDouble(Decision.Flag::value)
              .toArray();
      unbounded(rule, test, wafer, site)
          .map(band -> bounded(spared.length == 0 ? band : band.with(spared), rule, test, wafer))
          .ifPresent(
              band -> limits.add(new Limit(rule, test, dies.wafers().get(wafer), name, band)));
    }
    return limits;
  }

  /** Without the spikes that pass beyond it. */
  Optional<Yardstick.Band> band(Rule rule, int test, int wafer, int site) {
    return unbounded(rule, test, wafer, site).map(band -> bounded(band, rule, test, wafer));
  }

  private Optional<Yardstick.Band> unbounded(Rule rule, int test, int wafer, int site) {
    Yardstick yardstick = Objects.requireNonNull(yardsticks.get(List.of(rule.place(), test)));
    Function<Claim.Kind, Optional<Yardstick.Band>> at =
        side -> yardstick.band(wafer, site, decision.limit(rule, test, side));
    boolean even =
        Stream.of(Claim.Kind.LOW, Claim.Kind.BETWEEN, Claim.Kind.HIGH)
            .noneMatch(side -> decision.isWidened(rule, test, side));
    return at.apply(Claim.Kind.BETWEEN)
        .map(
            band ->
                even
                    ? band
                    : band.between(
                        at.apply(Claim.Kind.LOW).orElse(band),
                        at.apply(Claim.Kind.HIGH).orElse(band)));
  }

  /** A band ends at the tester's limits wherever every passing die outside those is flagged. */
  private Yardstick.Band bounded(Yardstick.Band band, Rule rule, int test, int wafer) {
    boolean bounded =
        rule.isPartAverage()
            && profile(test).keepsLimits().get(wafer)
            && !decision.isWidened(rule, test, Claim.Kind.OUTSIDE);
    return bounded ? band.inside(tests.get(test).limitsOn(dies.wafers().get(wafer))) : band;
  }
}
