package dev.waferscreen.internal.program;

import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * The names of test steps. A step's <i>code</i> is what a file calls it, such as CP1 or FT. Where
 * several steps have one code, or none, each gets a longer <i>name</i>: CP~125C, CP.STEP2 or STEP1.
 * Users type those names and lot tables store them, so the code must be readable from the name.
 */
public final class TestSteps {
  /** Stands between the steps of a die that had several, in messages and in a lot table. */
  public static final String AND = " and ";

  private static final Pattern RETEST =
      Pattern.compile("(^|[ _.-]|(?<=\\d|CP|WS|FT))(RT|RETEST|RP|REPROBE|R(?=\\d))[ _-]?\\d*$");
  private static final Pattern FINAL =
      Pattern.compile("(.*[^A-Z])?(FT|FINAL|QA|EQC|SLT|PKG)([^A-Z].*|TEST.*)?");
  private static final Pattern SORT =
      Pattern.compile("(.*[^A-Z])?(CP|WS|WT|EWS|SORT|PROBE|WAFER)([^A-Z].*|SORT.*|TEST.*)?");
  private static final String UNNAMED = "STEP";
  private static final String BEFORE_SETUP = "~";

  private TestSteps() {}

  /** The standard spelling of a code. CP1_RT becomes CP1, since a retest is no step of its own. */
  public static String code(String given) {
    String upper = given.strip().toUpperCase(Locale.ROOT);
    return RETEST.matcher(upper).replaceFirst("").replace('@', '_');
  }

  public static boolean isFinalTest(String code) {
    return FINAL.matcher(code).matches();
  }

  public static boolean isWaferSort(String code) {
    return SORT.matcher(code).matches() && !isFinalTest(code);
  }

  /** The name of a step that only its temperature or condition sets apart, such as CP~125C. */
  public static String withSetup(String code, String setup) {
    return setup.isEmpty() ? code : (code.isEmpty() ? UNNAMED : code) + BEFORE_SETUP + setup;
  }

  /** Undoes {@link #withSetup}. */
  public static String withoutSetup(String name) {
    String code = StringUtils.substringBefore(name, BEFORE_SETUP);
    return code.equals(UNNAMED) ? "" : code;
  }

  /** Whether a name that the user gives means the run with this code and setup. */
  public static boolean means(String name, String code, RunSetup setup) {
    return name.equals(code)
        || (name.contains(BEFORE_SETUP)
            && withoutSetup(name).equals(code)
            && setup.isCalled(StringUtils.substringAfter(name, BEFORE_SETUP)));
  }

  /** The name of the nth step with one code: CP, CP.STEP2, or without a code STEP1, STEP2. */
  public static String withNumber(String code, int n) {
    return code.isEmpty() ? UNNAMED + n : n == 1 ? code : code + "." + UNNAMED + n;
  }

  /** Undoes {@link #withNumber}. */
  public static String withoutNumber(String name) {
    return name.replaceFirst("(^|\\.)" + UNNAMED + "\\d+$", "");
  }
}
