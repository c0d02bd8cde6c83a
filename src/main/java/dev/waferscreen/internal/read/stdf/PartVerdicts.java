package dev.waferscreen.internal.read.stdf;

import static dev.waferscreen.internal.read.stdf.records.PartFlags.ABNORMAL_END;
import static dev.waferscreen.internal.read.stdf.records.PartFlags.FAILED;
import static dev.waferscreen.internal.read.stdf.records.PartFlags.NO_VERDICT;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the parts of a file passed. The first of these that applies counts:
 *
 * <ol>
 *   <li>A part whose flag says so has failed, and one whose test ended abnormally has no verdict.
 *   <li>An HBR or an SBR says whether the part's bin passes.
 *   <li>Bin 1 passes. So does a part that is flagged as passing, if the flags can be trusted.
 *   <li>Any other bin fails.
 * </ol>
 */
final class PartVerdicts implements Serializable {

  static final int VERDICT_FLAGS = ABNORMAL_END | FAILED | NO_VERDICT;

  /** Parts that are alike in all that decides their verdict. */
  private record Kind(int flags, int hardBin, int softBin) implements Serializable {
    boolean isFlaggedFailed() {
      return (flags & (FAILED | NO_VERDICT)) == FAILED;
    }

    int bin() {
      return hardBin == TestedPart.NO_BIN ? softBin : hardBin;
    }
  }

  private final Map<Integer, Boolean> hardBins = new HashMap<>();
  private final Map<Integer, Boolean> softBins = new HashMap<>();
  private final Map<Kind, Long> parts = new HashMap<>();
  private boolean trustFlags;

  /** Takes the P or F of an HBR or an SBR. Where sites disagree, F wins. */
  void addBin(boolean hard, int bin, int code) {
    if (code == 'P' || code == 'F') {
      (hard ? hardBins : softBins).merge(bin, code == 'P', Boolean::logicalAnd);
    }
  }

  /** Gives each file that has no bin records the hard bins on which the other files agree. */
  static void shareBins(List<PartVerdicts> files) {
    Map<Integer, Set<Boolean>> stated = new HashMap<>();
    for (PartVerdicts file : files) {
      file.hardBins.forEach(
          (bin, passes) -> stated.computeIfAbsent(bin, unused -> new HashSet<>()).add(passes));
    }
    stated.values().removeIf(verdicts -> verdicts.size() > 1);
    for (PartVerdicts file : files) {
      if (file.hardBins.isEmpty() && file.softBins.isEmpty()) {
        stated.forEach((bin, verdicts) -> file.hardBins.put(bin, verdicts.contains(true)));
      }
    }
  }

  void addPart(TestedPart part) {
    parts.merge(kind(part), 1L, Long::sum);
  }

  private static Kind kind(TestedPart part) {
    return new Kind(part.flags() & VERDICT_FLAGS, part.hardBin(), part.softBin());
  }

  /** Some testers never set the fail flag, so flags are trusted only if some file has it. */
  static void shareTrustInFlags(List<PartVerdicts> files) {
    boolean anyFlagged =
        files.stream()
            .flatMap(file -> file.parts.keySet().stream())
            .anyMatch(Kind::isFlaggedFailed);
    files.forEach(file -> file.trustFlags = anyFlagged);
  }

  /** Whether its flag or a record of its bins says that a part failed. */
  boolean failsOutright(TestedPart part) {
    Kind kind = kind(part);
    return kind.isFlaggedFailed() || (of(kind) == Verdict.FAIL && passesByRecord(kind) != null);
  }

  Verdict of(TestedPart part) {
    return of(kind(part));
  }

  private Verdict of(Kind part) {
    if (part.isFlaggedFailed()) {
      return Verdict.FAIL;
    }
    if ((part.flags & ABNORMAL_END) != 0) {
      return Verdict.NONE;
    }
    Boolean record = passesByRecord(part);
    if (record != null) {
      return record ? Verdict.PASS : Verdict.FAIL;
    }
    int bin = part.bin();
    boolean flaggedPassed = (part.flags & NO_VERDICT) == 0;
    if (bin == 1 || (flaggedPassed && trustFlags)) {
      return Verdict.PASS;
    }
    return bin != TestedPart.NO_BIN && (flaggedPassed || bin != 0) ? Verdict.FAIL : Verdict.NONE;
  }

  /** Null if no record tells. Of a hard and a soft bin that disagree, the failing one wins. */
  private @Nullable Boolean passesByRecord(Kind part) {
    Boolean soft = softBins.get(part.softBin);
    return Objects.equals(soft, false) ? soft : hardBins.getOrDefault(part.hardBin, soft);
  }

  /** Whether the verdicts are just those of the rule that hard bin 1 passes. */
  boolean followsBinOne() {
    IntFunction<Verdict> byBin = bin -> Verdict.of(bin == TestedPart.NO_BIN ? null : bin == 1);
    return parts.keySet().stream().allMatch(kind -> of(kind) == byBin.apply(kind.hardBin));
  }

  void warn(String file, Warnings warnings) {
    Set<String> guessed = new TreeSet<>(KeyText.ORDER);
    Set<String> passing = new TreeSet<>(KeyText.ORDER);
    long none = 0;
    long disputed = 0;
    for (Map.Entry<Kind, Long> count : parts.entrySet()) {
      Kind kind = count.getKey();
      Verdict verdict = of(kind);
      none += verdict == Verdict.NONE ? count.getValue() : 0;
      Boolean byRecord = passesByRecord(kind);
      boolean binPasses = Objects.requireNonNullElse(byRecord, kind.hardBin == 1);
      if (verdict == Verdict.PASS && kind.hardBin != 1 && kind.hardBin != TestedPart.NO_BIN) {
        passing.add(Integer.toString(kind.hardBin));
      } else if (verdict == Verdict.FAIL && byRecord == null && !kind.isFlaggedFailed()) {
        guessed.add(Integer.toString(kind.bin()));
      } else if (verdict == Verdict.FAIL && (kind.flags == 0 || binPasses)) {
        disputed += count.getValue();
      }
    }
    if (none > 0) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "In %s, the test of %s ended abnormally or without a verdict. Such a part counts as"
              + " neither good nor defective.",
          file,
          Numbers.of(none, "part"));
    }
    if (disputed > 0) {
      warnings.add(
          Warning.Kind.LABELS,
          "In %s, flag and bin disagree on the verdict of %s. Such a part counts as failed.",
          file,
          Numbers.of(disputed, "part"));
    }
    if (!guessed.isEmpty()) {
      warnings.add(
          Warning.Kind.LABELS,
          "In %s, neither flags nor bin records tell whether the hard bins %s pass, and they count"
              + " as failed. If some pass, list all that do in --pass-bins.",
          file,
          Listing.of(guessed));
    }
    if (!passing.isEmpty()) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "By the tester's flags and bin records, parts in these hard bins passed too: %s.",
          Listing.of(passing));
    }
  }
}
