package dev.waferscreen.internal.read.column;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An attribute of a test, such as its units, which a row near a CSV header or a column of a long
 * table may hold. It is recognized by that row's tag or that column's name.
 */
public enum TestAttribute {
  UNITS("(test)?units?|uom|einheit(en)?"),
  LOW(
      "(lo|low|lower|min|minimum)(spec)?(l|lim|limits?)?|(limit|spec)(l|lo|low|lower|min)|lsl|ll|llm|ltl|llimit|lspec"),
  HIGH(
      "(hi|high|upper|max|maximum)(spec)?(l|lim|limits?)?|(limit|spec)(u|h|hi|high|upper|max)|usl|ul|hl|hlm|utl|[hu]limit|[hu]spec|uplimit"),
  NAME("(test|item|param|parameter)?names?|(test)?items?|param(eters?)?|testte?xt"),
  /** Attributes that are recognized but not kept. */
  OTHER("tests?(no|num|numbers?|id)?|number|target|nominal|typ(ical)?|description|pins?|patterns?");

  private final Pattern spellings;

  TestAttribute(String spellings) {
    this.spellings = Pattern.compile(spellings);
  }

  public static Optional<TestAttribute> of(String text) {
    String plain = ColumnNames.plain(text);
    return Stream.of(values()).filter(kind -> kind.spellings.matcher(plain).matches()).findFirst();
  }
}
