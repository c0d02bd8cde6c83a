package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a file's part flags and bin records say of passing. */
final class PartVerdicts implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int ABNORMAL = 0x04;
  private static final int FAILED = 0x08;
  private static final int NO_FLAG = 0x10;

  /** Parts that are alike in all that decides their verdict. */
  private record Kind(int flags, int hardBin, int softBin) implements Serializable {}

  private final Map<Integer, Boolean> hardBins = new HashMap<>();
  private final Map<Integer, Boolean> softBins = new HashMap<>();
  private final Map<Kind, Long> parts = new HashMap<>();

  /** An HBR or an SBR, with P, F or anything else for unknown. Of sites that disagree, F wins. */
  void addBin(boolean hard, int bin, int code) {
    if (code == 'P' || code == 'F') {
      (hard ? hardBins : softBins).merge(bin, code == 'P', Boolean::logicalAnd);
    }
  }

  /** Gives the files without bin records those on which the other files agree. */
  static void share(List<PartVerdicts> files) {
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
    return new Kind(part.flags() & (ABNORMAL | FAILED | NO_FLAG), part.hardBin(), part.softBin());
  }

  /** Some testers never set the flag, so that its absence proves nothing. */
  boolean flagsFails() {
    return parts.keySet().stream().anyMatch(kind -> (kind.flags & (FAILED | NO_FLAG)) == FAILED);
  }

  Verdict of(TestedPart part, boolean trustFlags) {
    return of(kind(part), trustFlags);
  }

  /** Whether its flag or a record of its bins says that a part failed. */
  boolean failsOutright(TestedPart part) {
    Kind kind = kind(part);
    return (kind.flags & (FAILED | NO_FLAG)) == FAILED
        || (of(kind, false) == Verdict.FAIL && recorded(kind) != null);
  }

  /** A part fails if its flag or its bin's record says so, and passes only on positive evidence. */
  private Verdict of(Kind part, boolean trustFlags) {
    boolean flagged = (part.flags & NO_FLAG) == 0;
    if (flagged && (part.flags & FAILED) != 0) {
      return Verdict.FAIL;
    }
    if ((part.flags & ABNORMAL) != 0) {
      return Verdict.NONE;
    }
    Boolean record = recorded(part);
    if (record != null) {
      return record ? Verdict.PASS : Verdict.FAIL;
    }
    int bin = part.hardBin == TestedPart.NO_BIN ? part.softBin : part.hardBin;
    if (bin == 1 || (flagged && trustFlags)) {
      return Verdict.PASS;
    }
    return bin != TestedPart.NO_BIN && (flagged || bin != 0) ? Verdict.FAIL : Verdict.NONE;
  }

  /** Of a hard and a soft bin that disagree, the failing one wins. */
  private @Nullable Boolean recorded(Kind part) {
    Boolean soft = softBins.get(part.softBin);
    return Objects.equals(soft, false) ? soft : hardBins.getOrDefault(part.hardBin, soft);
  }

  /** Whether the verdicts are just those of the rule that hard bin 1 passes. */
  boolean followsBinOne(boolean trustFlags) {
    return parts.keySet().stream()
        .allMatch(
            kind ->
                of(kind, trustFlags)
                    == (kind.hardBin == 1
                        ? Verdict.PASS
                        : kind.hardBin == TestedPart.NO_BIN ? Verdict.NONE : Verdict.FAIL));
  }

  void warn(String file, boolean trustFlags, Warnings warnings) {
    Set<String> guessed = new TreeSet<>(KeyText.ORDER);
    Set<String> passing = new TreeSet<>(KeyText.ORDER);
    long none = 0;
    long disputed = 0;
    for (Map.Entry<Kind, Long> some : parts.entrySet()) {
      Kind kind = some.getKey();
      Verdict verdict = of(kind, trustFlags);
      none += verdict == Verdict.NONE ? some.getValue() : 0;
      if (verdict == Verdict.PASS && kind.hardBin != 1 && kind.hardBin != TestedPart.NO_BIN) {
        passing.add(Integer.toString(kind.hardBin));
      } else if (verdict == Verdict.FAIL
          && recorded(kind) == null
          && kind.flags != FAILED
          && kind.flags != (FAILED | ABNORMAL)) {
        guessed.add(
            Integer.toString(kind.hardBin == TestedPart.NO_BIN ? kind.softBin : kind.hardBin));
      } else if (verdict == Verdict.FAIL
          && (kind.flags == 0 || Objects.requireNonNullElse(recorded(kind), kind.hardBin == 1))) {
        disputed += some.getValue();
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
          Names.list(guessed));
    }
    if (!passing.isEmpty()) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "By the tester's flags and bin records, parts in these hard bins passed too: %s.",
          Names.list(passing));
    }
  }
}
