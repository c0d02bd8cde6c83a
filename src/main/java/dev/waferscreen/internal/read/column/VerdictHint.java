package dev.waferscreen.internal.read.column;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How strongly a column's name suggests that it holds the tester's verdict, strongest first. The
 * patterns match {@link ColumnNames#plain} names.
 */
public enum VerdictHint {
  /** A pass/fail column in which true or 1 means a pass. */
  PASSING("(is|part|die|dut)?(pass(ed)?|good|ok)(fg|fla?g|die|part)?"),
  /** One in which true or 1 means a fail. */
  FAILING("(is|part|die|dut)?(fail(ed)?|bad|reject(ed)?)(fg|fla?g)?"),
  /** One whose name does not say what 1 means, so that only words such as PASS can be read. */
  NEUTRAL(
      "(bin|[hs]bin|part|die|test)?(passfail|passorfail|pf|gonogo|okng)(fg|fla?g|status|result)?|(tester)?verdict"
          + "|(part|die|dut|device|overall|final|total|sort|probe)(result|status|pf|passed|passfail|judge(ment)?)"),
  /** A bin, of whatever kind. */
  BIN(
      "(hard|soft|hardware|software|[hs]w?|final|die|part|test|sort|probe|map|cp|ws)?bin(ning)?"
          + "(no|nr|num|number|code|id|result|value)?"),
  /** A name such as Status or AOI_PASS, which may be another step's or an inspection's verdict. */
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

  /** Names such as prev_bin, which are about the run before a retest. */
  private static final Pattern FORMER = Pattern.compile("(prev|orig|old|first|1st|init).*");

  /** The pattern of every name that surely is a pass/fail column's or a bin's. */
  static final String CERTAIN =
      Stream.of(PASSING, FAILING, NEUTRAL, BIN)
          .map(hint -> hint.names.pattern())
          .collect(Collectors.joining("|"));

  private final Pattern names;

  VerdictHint(String names) {
    this.names = Pattern.compile(names);
  }

  public static VerdictHint of(String column) {
    String plain = ColumnNames.plain(column);
    return Stream.of(values())
        .filter(hint -> hint.names.matcher(plain).matches())
        .findFirst()
        .orElseGet(() -> hasWord(column) && !FORMER.matcher(plain).matches() ? LIKELY : NONE);
  }

  /** Whether a word such as bin or pass stands in a name. */
  static boolean hasWord(String column) {
    return WORD.matcher(column).find();
  }

  public boolean isPassFail() {
    return this == PASSING || this == FAILING || this == NEUTRAL;
  }
}
