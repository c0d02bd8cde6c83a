package dev.waferscreen.internal.program;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** What the code of a test step, such as CP1 or FT, says. */
public final class TestSteps {
  private static final Pattern RETEST =
      Pattern.compile("(^|[ _.-]|(?<=\\d|CP|WS|FT))(RT|RETEST|RP|REPROBE|R(?=\\d))[ _-]?\\d*$");
  private static final Pattern FINAL =
      Pattern.compile("(.*[^A-Z])?(FT|FINAL|QA|EQC|SLT|PKG)([^A-Z].*|TEST.*)?");
  private static final Pattern SORT =
      Pattern.compile("(.*[^A-Z])?(CP|WS|WT|EWS|SORT|PROBE|WAFER)([^A-Z].*|SORT.*|TEST.*)?");
  private static final String UNNAMED = "STEP";

  /** Stands before what sets a step, or a wafer, apart from another of its name: CP~125C. */
  public static final String APART = "~";

  private TestSteps() {}

  /** The name of one of the steps that have this code and another temperature or condition. */
  public static String under(String code, String condition) {
    return condition.isEmpty() ? code : (code.isEmpty() ? UNNAMED : code) + APART + condition;
  }

  /** The code of a step that {@link #under} may have named. */
  public static String withoutCondition(String name) {
    String code = StringUtils.substringBefore(name, APART);
    return code.equals(UNNAMED) ? "" : code;
  }

  /** A step's one spelling: CP1_RT is a retest in CP1, and no step of its own. */
  public static String code(String given) {
    return RETEST
        .matcher(given.strip().toUpperCase(Locale.ROOT))
        .replaceFirst("")
        .replace('@', '_');
  }

  /** Stands between the steps of a die that had several. */
  public static final String AND = " and ";

  /** The steps in such a text. */
  public static Set<String> ofDie(String steps) {
    return steps.isEmpty() ? Set.of() : Set.copyOf(List.of(steps.split(AND)));
  }

  public static boolean isFinalTest(String code) {
    return FINAL.matcher(code).matches();
  }

  public static boolean isWaferSort(String code) {
    return SORT.matcher(code).matches() && !isFinalTest(code);
  }

  /** The name of the nth step among those that the files give the same code, or none. */
  public static String nth(String code, int place) {
    return code.isEmpty() ? UNNAMED + place : place == 1 ? code : code + "." + UNNAMED + place;
  }

  /** The code that the files gave a step which {@link #nth} named. */
  public static String given(String name) {
    return name.replaceFirst("(^|\\.)" + UNNAMED + "\\d+$", "");
  }
}
