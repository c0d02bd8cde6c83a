package dev.waferscreen.internal.read;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The wafers whose probe may have stopped early, as a whole or in one step. */
final class IncompleteWafers implements Serializable {
  private static final long serialVersionUID = 1L;

  /** So many are kept of each lot, and named. */
  private static final int NAMED = 25;

  /** A wafer with less than this share of its lot's dies is short, if the others agree. */
  private static final double WHOLE = 0.95;

  /** Wafers agree within this share. */
  private static final double ALIKE = 0.02;

  /** Dies of one wafer that had the same steps, joined as in {@link Lot#STEP}. */
  record Dies(String steps, Verdict verdict, long count) {}

  private record Size(long dies, String wafer) implements Serializable {}

  private static final class OfLot implements Serializable {
    private static final long serialVersionUID = 1L;

    /** How many wafers have each number of dies. */
    final TreeMap<Long, Long> wafers = new TreeMap<>();

    List<Size> smallest = List.of();

    void add(Map<Long, Long> sizes, List<Size> some) {
      sizes.forEach((dies, count) -> wafers.merge(dies, count, Long::sum));
      smallest =
          Stream.concat(smallest.stream(), some.stream())
              .sorted(Comparator.comparingLong(Size::dies).thenComparing(Size::wafer))
              .limit(NAMED)
              .toList();
    }

    /**
     * In a table of passing dies the wafers differ anyway, and only one of half the size stands
     * out.
     */
    Stream<String> tooSmall() {
      long all = wafers.values().stream().mapToLong(Long::longValue).sum();
      long usual = 0;
      long larger = 0;
      for (Iterator<Map.Entry<Long, Long>> sizes = wafers.descendingMap().entrySet().iterator();
          4 * larger < all; ) {
        Map.Entry<Long, Long> size = sizes.next();
        usual = size.getKey();
        larger += size.getValue();
      }
      long alike =
          wafers
              .subMap(Math.round((1 - ALIKE) * usual), true, Math.round((1 + ALIKE) * usual), true)
              .values()
              .stream()
              .mapToLong(Long::longValue)
              .sum();
      double least = usual * (2 * alike >= all ? WHOLE : 0.5);
      long whole = usual;
      return smallest.stream()
          .filter(one -> one.dies < least)
          .map(
              one ->
                  Numbers.format(
                      "%s has %,d of %,d dies", KeyText.shown(one.wafer), one.dies, whole));
    }
  }

  private final TreeMap<String, OfLot> lots = new TreeMap<>(KeyText.ORDER);
  private final TreeSet<String> inSteps = new TreeSet<>(KeyText.ORDER);

  void add(String wafer, List<Dies> dies) {
    long all = dies.stream().mapToLong(Dies::count).sum();
    lots.computeIfAbsent(WaferKey.of(wafer).lot(), unused -> new OfLot())
        .add(Map.of(all, 1L), List.of(new Size(all, wafer)));
    // A die that failed need not go on to a later step.
    List<Dies> passed = dies.stream().filter(some -> some.verdict != Verdict.FAIL).toList();
    Set<String> joined =
        passed.stream()
            .map(some -> TestSteps.ofDie(some.steps))
            .filter(steps -> steps.size() > 1)
            .flatMap(Set::stream)
            .collect(Collectors.toSet());
    for (String step : joined) {
      Predicate<Dies> had = some -> TestSteps.ofDie(some.steps).contains(step);
      long lacking = passed.stream().filter(had.negate()).mapToLong(Dies::count).sum();
      if (lacking > (1 - WHOLE) * all) {
        inSteps.add(
            Numbers.format(
                "%s has %,d of %,d dies in %s",
                KeyText.shown(wafer),
                dies.stream().filter(had).mapToLong(Dies::count).sum(),
                all,
                step));
      }
    }
    trim();
  }

  void merge(IncompleteWafers other) {
    other.lots.forEach(
        (name, lot) ->
            lots.computeIfAbsent(name, unused -> new OfLot()).add(lot.wafers, lot.smallest));
    inSteps.addAll(other.inSteps);
    trim();
  }

  private void trim() {
    while (inSteps.size() > NAMED) {
      inSteps.pollLast();
    }
  }

  void warn(Warnings warnings) {
    List<String> found =
        Stream.concat(lots.values().stream().flatMap(OfLot::tooSmall), inSteps.stream()).toList();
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
