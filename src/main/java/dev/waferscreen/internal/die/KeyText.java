package dev.waferscreen.internal.die;

import static java.util.function.Predicate.not;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The key of a lot, wafer or batch as one text, so that Spark can group by it cheaply, and the
 * natural order of such keys.
 */
public final class KeyText {
  /** Joins the values of a key. A missing value is the empty text. */
  public static final String SEPARATOR = "\u001f";

  /** Wafer 2 before wafer 10, W2 before W10, and x = -3 before x = -1. */
  public static final Comparator<String> ORDER =
      (Comparator<String> & Serializable) KeyText::compare;

  private static final Pattern WHOLE =
      Pattern.compile("^(?:\\+|(-)(?=0*[1-9])|-)?0*(\\d+?)(\\.0*)?$");

  private KeyText() {}

  public static List<String> values(String key) {
    return List.of(key.split(SEPARATOR, -1));
  }

  /** As people read it, such as "L1 / 3". */
  public static String shown(String key) {
    String name = String.join(" / ", values(key).stream().filter(not(String::isEmpty)).toList());
    return name.isEmpty() ? "(no name)" : name;
  }

  public static String of(List<String> values) {
    return String.join(SEPARATOR, values);
  }

  /** Compares token by token, where a token is a whole number or any other single character. */
  private static int compare(String a, String b) {
    int i = 0;
    int j = 0;
    while (i < a.length() && j < b.length()) {
      int endA = numberEnd(a, i);
      int endB = numberEnd(b, j);
      int order =
          endA > i && endB > j
              ? compareNumbers(a.substring(i, endA), b.substring(j, endB))
              : Character.compare(endA > i ? '0' : a.charAt(i), endB > j ? '0' : b.charAt(j));
      if (order != 0) {
        return order;
      }
      i = Math.max(endA, i + 1);
      j = Math.max(endB, j + 1);
    }
    int order = Integer.compare(a.length() - i, b.length() - j);
    return order != 0 ? order : a.compareTo(b);
  }

  /** Where the number at {@code start} ends. A minus is a sign only at the start of a value. */
  private static int numberEnd(String text, int start) {
    boolean signed =
        text.charAt(start) == '-' && (start == 0 || text.startsWith(SEPARATOR, start - 1));
    int digits = signed ? start + 1 : start;
    int end = digits;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end > digits ? end : start;
  }

  private static int compareNumbers(String a, String b) {
    return a.length() < 19 && b.length() < 19
        ? Long.compare(Long.parseLong(a), Long.parseLong(b))
        : new BigInteger(a).compareTo(new BigInteger(b));
  }

  /** The one spelling of a whole number: 03 and 3.0 become 3. Any other text is only trimmed. */
  public static String number(String text) {
    return WHOLE.matcher(text.trim()).replaceFirst("$1$2");
  }
}
