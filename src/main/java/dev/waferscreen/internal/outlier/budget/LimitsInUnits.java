package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.GroupDies.WaferSite;
import dev.waferscreen.internal.outlier.fit.PassBand;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.fit.TestScorer;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.RuleScores.RuleAndTest;
import dev.waferscreen.internal.outlier.rule.SuspectList.Kind;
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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the score limits of a {@link GroupFlags} into limits in each test's own units. */
public final class LimitsInUnits {
  /**
   * A passing die with a reading is flagged by this test and rule if, and only if, it lies outside
   * the band. For a neighbour residual that is a band of distances from the neighbours' median.
   *
   * @param site empty for all
   */
  public record Limit(Rule rule, int test, String wafer, String site, PassBand band)
      implements Serializable {}

  private final GroupFlags groupFlags;
  final List<TestDefinition> tests;
  final GroupDies dies;
  private final Map<Integer, TestProfile> profiles = new HashMap<>();
  private final Map<RuleAndTest, List<GroupFlags.Flag>> sparedSpikes;

  /** By wafer, the sites that tested a passing die. */
  private final List<int[]> sites = new ArrayList<>();

  LimitsInUnits(GroupFlags groupFlags, List<TestDefinition> tests) {
    this.groupFlags = groupFlags;
    this.tests = tests;
    dies = groupFlags.group().dies();
    groupFlags.group().profiles().forEach(profile -> profiles.put(profile.test(), profile));
    sparedSpikes =
        groupFlags.sparedSpikes().collect(Collectors.groupingBy(die -> die.list().key()));
    for (int[] own : dies.byWafer()) {
      sites.add(IntStream.of(own).map(die -> dies.site()[die]).distinct().sorted().toArray());
    }
  }

  public GroupFlags groupFlags() {
    return groupFlags;
  }

  public TestProfile profile(int test) {
    return Objects.requireNonNull(profiles.get(test));
  }

  /** The limits of every test, rule and wafer. */
  public Stream<Limit> all() {
    return groupFlags.scores().scorers().keySet().stream().flatMap(this::onAllWafers);
  }

  private Stream<Limit> onAllWafers(RuleAndTest key) {
    return IntStream.range(0, sites.size())
        .boxed()
        .flatMap(wafer -> of(key.rule(), key.test(), wafer).stream());
  }

  /** One limit for the wafer, or one for each of its sites; none where it has no readings. */
  public List<Limit> of(Rule rule, int test, int wafer) {
    RuleAndTest key = new RuleAndTest(rule, test);
    TestScorer scorer = groupFlags.scores().scorers().get(key);
    if (scorer == null || profile(test).ofWafer(wafer).count() == 0) {
      return List.of();
    }
    boolean bySite = scorer.bySite(wafer);
    List<Limit> limits = new ArrayList<>();
    for (int site : Arrays.copyOf(sites.get(wafer), bySite ? sites.get(wafer).length : 1)) {
      String name = bySite ? dies.sites().get(site) : "";
      double[] spared =
          sparedSpikes.getOrDefault(key, List.of()).stream()
              .filter(spike -> dies.wafer()[spike.die()] == wafer)
              .filter(spike -> !bySite || dies.site()[spike.die()] == site)
              .mapToDouble(GroupFlags.Flag::value)
              .toArray();
      band(key, new WaferSite(wafer, site), spared)
          .ifPresent(
              band -> limits.add(new Limit(rule, test, dies.wafers().get(wafer), name, band)));
    }
    return limits;
  }

  /** The band of one wafer and site, in which the values of some spared spikes pass too. */
  Optional<PassBand> band(RuleAndTest key, WaferSite where, double... spared) {
    TestScorer scorer = Objects.requireNonNull(groupFlags.scores().scorers().get(key));
    Function<Kind, Optional<PassBand>> at = side -> scorer.band(where, groupFlags.limit(key, side));
    PassBand band = at.apply(Kind.BETWEEN).orElse(null);
    if (band == null) {
      return Optional.empty();
    }
    if (Kind.SIDES.stream().anyMatch(side -> groupFlags.isWidened(key, side))) {
      band =
          band.between(
              at.apply(Kind.LOW).orElse(band).low(), at.apply(Kind.HIGH).orElse(band).high());
    }
    band = spared.length == 0 ? band : band.with(DoubleStream.of(spared));
    // A band ends at the tester's limits if every passing die outside those is flagged.
    if (key.rule().isPartAverage()
        && profile(key.test()).keepsLimits().get(where.wafer())
        && !groupFlags.isWidened(key, Kind.OUTSIDE)) {
      band = band.inside(tests.get(key.test()).limitsOn(dies.wafers().get(where.wafer())));
    }
    return Optional.of(band);
  }
}
