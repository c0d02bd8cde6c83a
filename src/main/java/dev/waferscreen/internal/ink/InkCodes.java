package dev.waferscreen.internal.ink;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The two digits that each die gets: one code for each fate, or the tester's own bins. No code ever
 * stands for both a die that ships and one that does not.
 *
 * @param bins the hard bins that dies have; empty for one code a fate
 * @param passing those that dies which ship have
 * @param newBin that of the flagged dies, or {@link #NO_BIN} for one code a fate
 */
public record InkCodes(SortedSet<Integer> bins, SortedSet<Integer> passing, int newBin)
    implements Serializable {
  public static final int NO_BIN = -1;
  public static final InkCodes USUAL = new InkCodes(new TreeSet<>(), new TreeSet<>(), NO_BIN);

  /** FF says that there is no die. */
  private static final int HIGHEST = 0xFE;

  /** A code in a map. */
  record Code(int number, boolean ships, String meaning) {
    String digits() {
      return HexFormat.of().withUpperCase().toHexDigits((byte) number);
    }
  }

  public static InkCodes ofTester(Set<Integer> bins, Set<Integer> passing, int newBin) {
    return new InkCodes(new TreeSet<>(bins), new TreeSet<>(passing), newBin);
  }

  Code mark(InkMap.Die die) {
    InkMap.Disposition code = die.code();
    if (newBin == NO_BIN) {
      return new Code(code.number, code.ships, code.meaning);
    }
    int bin = code == InkMap.Disposition.FLAGGED ? newBin : die.bin();
    if (code == InkMap.Disposition.UNTESTED || !keeps(bin, code.ships)) {
      return spare(code.ships ? InkMap.Disposition.GOOD : code);
    }
    return new Code(
        bin, code.ships, code == InkMap.Disposition.FLAGGED ? code.meaning : "Hard bin " + bin);
  }

  /** Equipment takes 00 and 01 as good whatever a map says. */
  private boolean keeps(int bin, boolean ships) {
    return bin > 0 && bin <= HIGHEST && (ships || (bin > 1 && !passing.contains(bin)));
  }

  /** The fate's usual code, or where a bin has that number, the next that is free. */
  private Code spare(InkMap.Disposition code) {
    if (code.ships) {
      return new Code(code.number, true, "Passed the tester");
    }
    Set<Integer> taken = new HashSet<>(bins);
    taken.add(newBin);
    for (InkMap.Disposition one : List.of(InkMap.Disposition.FAILED, InkMap.Disposition.UNTESTED, InkMap.Disposition.FLAGGED)) {
      int free =
          IntStream.concat(
                  IntStream.rangeClosed(one.number, HIGHEST), IntStream.range(2, one.number))
              .filter(taken::add)
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "Cannot write ink maps with --rebin: the tester's bins leave no code"
                              + " free."));
      if (one == code) {
        return new Code(free, false, code.meaning);
      }
    }
    throw new IllegalArgumentException(code.name());
  }

  /** The codes to declare in a map with these marks. Those that ship are the same in every map. */
  List<Code> legend(Stream<@Nullable Code> marks) {
    if (newBin == NO_BIN) {
      return Stream.of(InkMap.Disposition.values())
          .map(code -> mark(new InkMap.Die(code, NO_BIN)))
          .toList();
    }
    SortedMap<Integer, Code> all = new TreeMap<>();
    Stream.concat(
            passing.stream().map(bin -> mark(new InkMap.Die(InkMap.Disposition.GOOD, bin))),
            marks.filter(Objects::nonNull))
        .forEach(mark -> all.putIfAbsent(mark.number, mark));
    return List.copyOf(all.values());
  }

  /** Whether a die that does not ship has a code that SINF usually keeps for good ones. */
  public boolean failsLookGood() {
    return Stream.concat(bins.stream(), Stream.of(newBin))
        .anyMatch(bin -> keeps(bin, false) && bin < InkMap.Disposition.FAILED.number);
  }

  /** A warning, if some bins cannot stand in a map. */
  public Optional<String> misfits() {
    List<String> misfits =
        Stream.concat(bins.stream(), Stream.of(newBin))
            .filter(bin -> bin > HIGHEST || (bin == newBin && !keeps(bin, false)))
            .map(
                bin ->
                    bin
                        + " as "
                        + mark(new InkMap.Die(
                                bin == newBin
                                    ? InkMap.Disposition.FLAGGED
                                    : passing.contains(bin) ? InkMap.Disposition.GOOD : InkMap.Disposition.FAILED,
                                bin))
                            .digits())
            .toList();
    return misfits.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Some bins cannot be codes of an ink map, and are written otherwise: "
                + Names.list(misfits)
                + ".");
  }
}
