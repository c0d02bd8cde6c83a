package dev.waferscreen.internal.ink;

import static dev.waferscreen.internal.ink.InkMap.Disposition.FAILED;
import static dev.waferscreen.internal.ink.InkMap.Disposition.FLAGGED;
import static dev.waferscreen.internal.ink.InkMap.Disposition.GOOD;
import static dev.waferscreen.internal.ink.InkMap.Disposition.UNTESTED;

import dev.waferscreen.internal.ink.InkMap.Disposition;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Listing;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the two hex digits that each die gets in a map: one code for each {@link Disposition}, or
 * with {@code --rebin} the tester's own bins. No code ever stands both for a die that ships and for
 * one that does not.
 *
 * @param bins the hard bins that dies have
 * @param passing the bins of the dies that ship
 * @param newBin the bin of the flagged dies, or {@link #NO_BIN} for one code for each disposition
 */
record InkCodes(SortedSet<Integer> bins, SortedSet<Integer> passing, int newBin)
    implements Serializable {
  static final int NO_BIN = -1;
  static final InkCodes USUAL = new InkCodes(new TreeSet<>(), new TreeSet<>(), NO_BIN);

  /** FF says that there is no die. */
  private static final int HIGHEST = 0xFE;

  record Code(int number, boolean ships, String meaning) {
    String digits() {
      return HexFormat.of().withUpperCase().toHexDigits((byte) number);
    }
  }

  Code of(Disposition disposition, int hardBin) {
    if (newBin == NO_BIN) {
      return new Code(disposition.number, disposition.ships, disposition.meaning);
    }
    boolean flagged = disposition == FLAGGED;
    int bin = flagged ? newBin : hardBin;
    if (disposition == UNTESTED || !canBeCode(bin, disposition.ships)) {
      return spare(disposition);
    }
    return new Code(bin, disposition.ships, flagged ? disposition.meaning : "Hard bin " + bin);
  }

  /** Equipment takes 00 and 01 as good, whatever a map says. */
  private boolean canBeCode(int bin, boolean ships) {
    return bin > 0 && bin <= HIGHEST && (ships || (bin > 1 && !passing.contains(bin)));
  }

  /** The disposition's usual code, or where a bin has that number, the next that is free. */
  private Code spare(Disposition disposition) {
    if (disposition.ships) {
      return new Code(GOOD.number, true, "Passed the tester");
    }
    Set<Integer> taken = new HashSet<>(bins);
    taken.add(newBin);
    // The spare codes are always handed out in this order, so that no two get the same.
    for (Disposition next : List.of(FAILED, UNTESTED, FLAGGED)) {
      IntStream numbers =
          IntStream.concat(
              IntStream.rangeClosed(next.number, HIGHEST), IntStream.range(2, next.number));
      OptionalInt free = numbers.filter(taken::add).findFirst();
      if (free.isEmpty()) {
        break;
      } else if (next == disposition) {
        return new Code(free.getAsInt(), false, disposition.meaning);
      }
    }
    throw Refusal.of("Cannot write ink maps with --rebin: the tester's bins leave no code free.");
  }

  /** The codes to declare in a map that uses these. Those that ship are the same in every map. */
  List<Code> legend(Stream<@Nullable Code> used) {
    if (newBin == NO_BIN) {
      return Stream.of(Disposition.values()).map(disposition -> of(disposition, NO_BIN)).toList();
    }
    SortedMap<Integer, Code> all = new TreeMap<>();
    Stream<Code> shipping = passing.stream().map(bin -> of(GOOD, bin));
    Stream.concat(shipping, used.filter(Objects::nonNull))
        .forEach(code -> all.putIfAbsent(code.number, code));
    return List.copyOf(all.values());
  }

  /** Warns of bins that cannot be codes, and of fails with codes that usually mean good. */
  void warn(InkFormat format, Warnings warnings) {
    List<String> replaced = new ArrayList<>();
    boolean failsLookGood = false;
    for (int bin : Stream.concat(bins.stream(), Stream.of(newBin)).toList()) {
      if (bin > HIGHEST || (bin == newBin && !canBeCode(bin, false))) {
        Disposition byTester = passing.contains(bin) ? GOOD : FAILED;
        replaced.add(bin + " as " + of(bin == newBin ? FLAGGED : byTester, bin).digits());
      }
      failsLookGood |= canBeCode(bin, false) && bin < FAILED.number;
    }
    if (!replaced.isEmpty()) {
      warnings.add(
          Warning.Kind.INK_MAP,
          "Some bins cannot be codes of an ink map, and are written otherwise: %s.",
          Listing.of(replaced));
    }
    if (format == InkFormat.SINF && failsLookGood) {
      warnings.add(
          Warning.Kind.INK_MAP,
          "The ink maps keep the tester's bins, so some failed dies have codes up to 0A. Only the"
              + " line BCEQU says which codes are good: make sure that your equipment goes by it.");
    }
  }
}
