package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.stats.StandingApart;
import dev.waferscreen.internal.stats.StandingApart.Share;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Counts the tester's verdicts by wafer, bin and site, and finds the wafers and sites with far more
 * fails than their peers (statistical yield and bin limits, after AEC-Q002).
 */
public final class WaferYields implements Serializable {

  /** A wafer that stands apart is held, and from so many sigmas quarantined. */
  private static final double QUARANTINE = 4;

  /** The bin under which the fails of all bins are counted together. */
  private static final String ANY_BIN = "";

  /**
   * A wafer or a site with too many fails, or a wafer with a pattern that the user wants held.
   *
   * @param name the wafer's key, or the site
   * @param bin empty for the fails of all bins together
   * @param share the share of its dies that fail so
   * @param usual the same share among its peers; NaN for a pattern, and so are the sigmas
   * @param pattern null, unless it is held for that
   */
  public record Apart(
      String name,
      String bin,
      double share,
      double usual,
      double sigmas,
      @Nullable WaferPattern pattern) {
    static Apart of(StandingApart.Finding finding, String bin) {
      return new Apart(
          finding.batch(), bin, finding.share(), finding.usual(), finding.sigmas(), null);
    }

    public boolean isQuarantined() {
      return sigmas > QUARANTINE;
    }
  }

  /** Dies with a verdict, and the fails by bin. */
  private static final class Counts implements Serializable {
    long dies;
    final TreeMap<String, Long> fails = new TreeMap<>(KeyText.ORDER);

    long of(String bin) {
      return fails.getOrDefault(bin, 0L);
    }

    double share(String bin) {
      return (double) of(bin) / dies;
    }

    Counts plus(Counts other) {
      dies += other.dies;
      other.fails.forEach((bin, count) -> fails.merge(bin, count, Long::sum));
      return this;
    }
  }

  private final TreeMap<String, Counts> wafers = new TreeMap<>(KeyText.ORDER);
  private final TreeMap<String, Counts> sites = new TreeMap<>(KeyText.ORDER);

  private final HashSet<String> judged = new HashSet<>();

  /**
   * Counts so many dies that are alike. The bin and the site may be empty. A wafer that is not to
   * be judged is only a peer of others.
   */
  public void add(String wafer, boolean judge, String site, String bin, boolean passed, long dies) {
    Counts counts = new Counts();
    counts.dies = dies;
    if (!passed) {
      counts.fails.put(ANY_BIN, dies);
      counts.fails.put(bin, dies);
    }
    wafers.computeIfAbsent(wafer, unused -> new Counts()).plus(counts);
    if (judge) {
      judged.add(wafer);
      sites.computeIfAbsent(site, unused -> new Counts()).plus(counts);
    }
  }

  public WaferYields merge(WaferYields other) {
    other.wafers.forEach((name, counts) -> wafers.merge(name, counts, Counts::plus));
    other.sites.forEach((name, counts) -> sites.merge(name, counts, Counts::plus));
    judged.addAll(other.judged);
    return this;
  }

  /** Forgets the lots in which no wafer is judged. */
  public WaferYields ofJudgedLots() {
    Set<String> lots = judged.stream().map(WaferYields::lot).collect(Collectors.toSet());
    wafers.keySet().removeIf(wafer -> !lots.contains(lot(wafer)));
    return this;
  }

  private static String lot(String wafer) {
    return WaferKey.of(wafer).lot();
  }

  public int wafers() {
    return wafers.size();
  }

  /** NaN for a wafer without verdicts. */
  public double yieldOf(String wafer) {
    Counts counts = wafers.get(wafer);
    return counts == null ? Double.NaN : 1 - counts.share(ANY_BIN);
  }

  /** The most wafers in one lot. */
  public long largestLot() {
    Map<String, Long> sizes = new HashMap<>();
    wafers.keySet().forEach(wafer -> sizes.merge(lot(wafer), 1L, Long::sum));
    return sizes.values().stream().reduce(0L, Math::max);
  }

  /** By wafer, with its yield before its bins. */
  List<Apart> wafersApart(WaferYields reference) {
    return wafers.values().stream()
        .flatMap(counts -> counts.fails.keySet().stream())
        .distinct()
        .flatMap(
            bin ->
                StandingApart.among(shares(bin), reference.shares(bin)).stream()
                    .map(finding -> Apart.of(finding, bin)))
        .filter(apart -> judged.contains(apart.name))
        .sorted(
            Comparator.comparing(Apart::name, KeyText.ORDER)
                .thenComparing(Apart::bin, KeyText.ORDER))
        .toList();
  }

  private List<Share> shares(String bin) {
    List<Share> shares = new ArrayList<>();
    wafers.forEach(
        (name, own) ->
            shares.add(new Share(name, lot(name), own.dies, own.of(bin), own.fails.size())));
    return shares;
  }

  /** The sites that fail clearly more dies than the others together, and at least a fifth more. */
  List<Apart> sitesApart() {
    Counts all = sites.values().stream().collect(Counts::new, Counts::plus, Counts::plus);
    List<Apart> apart = new ArrayList<>();
    double pooled = all.share(ANY_BIN);
    sites.forEach(
        (name, own) -> {
          long others = all.dies - own.dies;
          if (!name.isEmpty() && others > 0) {
            double usual = (double) (all.of(ANY_BIN) - own.of(ANY_BIN)) / others;
            double error = Math.sqrt(pooled * (1 - pooled) * (1.0 / own.dies + 1.0 / others));
            Share fails = new Share(name, "", own.dies, own.of(ANY_BIN), sites.size());
            StandingApart.against(fails, usual, error)
                .filter(site -> site.share() > 1.2 * usual)
                .ifPresent(site -> apart.add(Apart.of(site, ANY_BIN)));
          }
        });
    return apart;
  }
}
