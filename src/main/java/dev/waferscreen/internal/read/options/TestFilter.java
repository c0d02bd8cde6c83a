package dev.waferscreen.internal.read.options;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/**
 * Which columns the user wants as tests: all, unless there are {@code features}. In a glob, {@code
 * *} is any text and {@code ?} any one character, and letter case does not count.
 */
public record TestFilter(List<String> features, List<String> exclude) implements Serializable {
  public static final TestFilter ALL = new TestFilter(List.of(), List.of());

  /**
   * Chooses among columns that are no {@link DieColumn}. Those in {@code notTests} are chosen only
   * by their whole name, never by a wildcard.
   */
  public List<String> select(List<String> columns, Set<String> notTests) {
    Predicate<String> excluded = anyOf(exclude);
    Predicate<String> featured = features.isEmpty() ? column -> true : anyOf(features);
    Predicate<String> named = anyOf(features.stream().filter(glob -> !isWild(glob)).toList());
    Predicate<String> measurement = named.or(column -> !notTests.contains(column));
    return columns.stream().filter(featured.and(measurement).and(excluded.negate())).toList();
  }

  /** Refuses a glob that matches nothing, which is most likely a typo. */
  public void check(List<String> columns) {
    for (String glob : Stream.concat(features.stream(), exclude.stream()).toList()) {
      if (columns.stream().noneMatch(anyOf(List.of(glob)))) {
        throw Refusal.of(
            "Cannot find a column for %s '%s'.%s",
            features.contains(glob) ? "--features" : "--exclude",
            glob,
            Names.suggestion(glob, columns));
      }
    }
  }

  private static boolean isWild(String glob) {
    return glob.contains("*") || glob.contains("?");
  }

  private static Predicate<String> anyOf(List<String> globs) {
    Set<String> whole = globs.stream().map(Names::lower).collect(Collectors.toSet());
    List<String> wild = whole.stream().filter(TestFilter::isWild).toList();
    return column ->
        whole.contains(Names.lower(column))
            || wild.stream()
                .anyMatch(glob -> FilenameUtils.wildcardMatch(Names.lower(column), glob));
  }

  public boolean excludes(String column) {
    return anyOf(exclude).test(column);
  }
}
