package dev.waferscreen.internal.read.lot;

import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column's name says of the tester's verdict. The patterns are of plain names. */
public enum VerdictHint {
  /** A flag that is true for a pass. */
  PASSING("(is|part|die|dut)?(pass(ed)?|good|ok)(fg|fla?g|die|part)?"),
  /** A flag that is true for a fail. */
  FAILING("(is|part|die|dut)?(fail(ed)?|bad|reject(ed)?)(fg|fla?g)?"),
  /** The verdict of the whole die, where only words tell which is which. */
  NEUTRAL(
      "(bin|[hs]bin|part|die|test)?(passfail|passorfail|pf|gonogo|okng)(fg|fla?g|status|result)?|(tester)?verdict"
          + "|(part|die|dut|device|overall|final|total|sort|probe)(result|status|pf|passed|passfail|judge(ment)?)"),
  /** A bin, of whatever kind. */
  BIN(
      "(hard|soft|hardware|software|[hs]w?|final|die|part|test|sort|probe|map|cp|ws)?bin(ning)?"
          + "(no|nr|num|number|code|id|result|value)?"),
  /** It has a word of bins or verdicts in it, as that of another step or of an inspection does. */
  LIKELY("(test)?(result|status|outcome|judge?(ment)?|disposition)|rslt|[hs]b|ink(ed)?"),
  /** It may hold the verdict, or anything else. */
  VAGUE(
      "state|grade|cat(egory)?|flag|res|yield|quality|partfla?g|.*bin(desc|descr|description|name?|type)|err(or)?(code|no)?"
          + "|(first|1st)?fail(ing|ed)?(test)?(s|no|num|number|id|name|code|count|cnt|item)|(first|1st)?fail(ing|ed)?test"
          + "|firstfail|(num|n|no|number|total)(of)?(fails|failedtests)"),
  NONE("");

  private static final Pattern WORD =
      Pattern.compile(
          "(?i)(?<![a-z])([hs]?bin|pass(ed)?|fail(ed)?|pf|verdict|reject(ed)?)(?![a-z])|(?-i:(?<=[a-z])Bin(?![a-z]))");

  /** Of a retest's earlier run. */
  private static final Pattern FORMER = Pattern.compile("(prev|orig|old|first|1st|init).*");

  /** The names of all flags. */
  static final String FLAGS = String.join("|", PASSING.names, FAILING.names, NEUTRAL.names);

  static final String BINS = BIN.names;

  private final String names;

  VerdictHint(String names) {
    this.names = names;
  }

  public static VerdictHint of(String column) {
    String plain = ColumnNames.plain(column);
    return PATTERNS.entrySet().stream()
        .filter(kind -> kind.getValue().matcher(plain).matches())
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseGet(() -> hasWord(column) && !FORMER.matcher(plain).matches() ? LIKELY : NONE);
  }

  /** Whether a word such as bin or pass stands in a name. */
  static boolean hasWord(String column) {
    return WORD.matcher(column).find();
  }

  private static final Map<VerdictHint, Pattern> PATTERNS = new EnumMap<>(VerdictHint.class);

  static {
    Stream.of(values()).forEach(kind -> PATTERNS.put(kind, Pattern.compile(kind.names)));
  }

  public boolean isFlag() {
    return this == PASSING || this == FAILING || this == NEUTRAL;
  }
}
