package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.text.Names;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a date with a time of day, unless day and month could be swapped, as in 01/05/2026. */
final class StartTime {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<![\\d:])(\\d{1,2}):(\\d{1,2})(?::(\\d{1,2})(?:\\.\\d+)?)?"
              + " ?([ap]m)?(z|[+-]\\d\\d:\\d\\d(?!:))?");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<!\\d)(\\d{4})[-/._](\\d{1,2})[-/._](\\d{1,2})(?!\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(?<!\\d)(\\d{1,2})[-/.](\\d{1,2})[-/.](\\d{4})(?!\\d)");
  private static final Pattern DAY_AND_YEAR = Pattern.compile("\\D*(\\d{1,2})\\D+(\\d{4})(?!\\d)");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private StartTime() {}

  static Optional<Long> seconds(String text) {
    String lower = Names.lower(text);
    Matcher clock = CLOCK.matcher(lower);
    if (!clock.find()) {
      return Optional.empty();
    }
    try {
      int hour = number(clock, 1);
      if (clock.group(4) != null) {
        hour = hour % 12 + (clock.group(4).equals("pm") ? 12 : 0);
      }
      LocalTime time =
          LocalTime.of(hour, number(clock, 2), clock.group(3) == null ? 0 : number(clock, 3));
      ZoneOffset zone =
          ZoneOffset.of(Objects.requireNonNullElse(clock.group(5), "z").replace('z', 'Z'));
      return date(clock.replaceFirst(" ")).map(date -> date.toEpochSecond(time, zone));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Optional<LocalDate> date(String text) {
    Matcher date = YEAR_FIRST.matcher(text);
    if (date.find()) {
      return Optional.of(LocalDate.of(number(date, 1), number(date, 2), number(date, 3)));
    }
    Matcher last = YEAR_LAST.matcher(text);
    if (last.find()) {
      int month = Math.min(number(last, 1), number(last, 2));
      int day = Math.max(number(last, 1), number(last, 2));
      return day > 12 || day == month
          ? Optional.of(LocalDate.of(number(last, 3), month, day))
          : Optional.empty();
    }
    Matcher named = DAY_AND_YEAR.matcher(text);
    return MONTHS.stream()
        .filter(month -> text.contains(month) && named.lookingAt())
        .findFirst()
        .map(month -> LocalDate.of(number(named, 2), MONTHS.indexOf(month) + 1, number(named, 1)));
  }

  private static int number(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }
}
