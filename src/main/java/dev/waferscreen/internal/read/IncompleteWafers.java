package dev.waferscreen.internal.read;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.read.LotCounter.Outcome;
import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the wafers whose probe may have stopped early, as a whole or in one step. */
final class IncompleteWafers implements Serializable {

  /** The warning names at most this many wafers. */
  private static final int NAMED = 25;

  /** A wafer is incomplete with less than this share of the usual number of dies. */
  private static final double COMPLETE = 0.95;

  /** Wafers have the same number of dies if they differ by at most this share. */
  private static final double ALIKE = 0.02;

  private record Size(long dies, String wafer) implements Serializable {}

  private static final class LotSizes implements Serializable {

    /** How many wafers have each number of dies. */
    final TreeMap<Long, Long> wafers = new TreeMap<>();

    List<Size> smallest = List.of();

    void add(Map<Long, Long> sizes, List<Size> small) {
      sizes.forEach((dies, count) -> wafers.merge(dies, count, Long::sum));
      smallest =
          Stream.concat(smallest.stream(), small.stream())
              .sorted(Comparator.comparingLong(Size::dies).thenComparing(Size::wafer))
              .limit(NAMED)
              .toList();
    }

    /** The upper quartile of the wafers' numbers of dies. */
    long usual(long all) {
      long usual = wafers.lastKey();
      while (4 * Counters.sum(wafers.tailMap(usual)) < all) {
        usual = wafers.lowerKey(usual);
      }
      return usual;
    }

    /** Where sizes vary anyway, as when only passing dies are tested, half the usual will do. */
    Stream<String> tooSmall() {
      long all = Counters.sum(wafers);
      long usual = usual(all);
      long fewest = Math.round((1 - ALIKE) * usual);
      long most = Math.round((1 + ALIKE) * usual);
      long alike = Counters.sum(wafers.subMap(fewest, true, most, true));
      double least = usual * (2 * alike >= all ? COMPLETE : 0.5);
      return smallest.stream()
          .filter(size -> size.dies < least)
          .map(size -> describe(size.wafer, size.dies, usual));
    }
  }

  private final TreeMap<String, LotSizes> lots = new TreeMap<>(KeyText.ORDER);
  private final TreeSet<String> incompleteSteps = new TreeSet<>(KeyText.ORDER);

  void add(String wafer, Map<Outcome, Long> dies) {
    long all = Counters.sum(dies);
    lots.computeIfAbsent(WaferKey.of(wafer).lot(), unused -> new LotSizes())
        .add(Map.of(all, 1L), List.of(new Size(all, wafer)));
    // A die that failed need not go on to a later step.
    Predicate<Outcome> goesOn = outcome -> outcome.verdict() != Verdict.FAIL;
    Set<String> joined =
        dies.keySet().stream()
            .filter(goesOn.and(outcome -> outcome.steps().size() > 1))
            .flatMap(outcome -> outcome.steps().stream())
            .collect(Collectors.toSet());
    for (String step : joined) {
      Predicate<Outcome> had = outcome -> outcome.steps().contains(step);
      if (count(dies, goesOn.and(had.negate())) > (1 - COMPLETE) * all) {
        incompleteSteps.add(describe(wafer, count(dies, had), all) + " in " + step);
      }
    }
    trim();
  }

  static long count(Map<Outcome, Long> dies, Predicate<Outcome> outcomes) {
    return dies.keySet().stream().filter(outcomes).mapToLong(dies::get).sum();
  }

  private static String describe(String wafer, long dies, long expected) {
    return Numbers.format("%s has %,d of %,d dies", KeyText.shown(wafer), dies, expected);
  }

  void merge(IncompleteWafers other) {
    other.lots.forEach(
        (name, lot) ->
            lots.computeIfAbsent(name, unused -> new LotSizes()).add(lot.wafers, lot.smallest));
    incompleteSteps.addAll(other.incompleteSteps);
    trim();
  }

  private void trim() {
    while (incompleteSteps.size() > NAMED) {
      incompleteSteps.pollLast();
    }
  }

  void warn(Warnings warnings) {
    Stream<String> small = lots.values().stream().flatMap(LotSizes::tooSmall);
    List<String> found = Stream.concat(small, incompleteSteps.stream()).toList();
    if (!found.isEmpty()) {
      warnings.add(
          Warning.Kind.LOST_DATA,
          "The probe of some wafers stopped early, or took a sample: %s%s. Look for a file with the"
              + " rest.",
          String.join("; ", found.subList(0, Math.min(NAMED, found.size()))),
          found.size() > NAMED ? "; and more" : "");
    }
  }
}
