package dev.waferscreen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The blocks of code in the manual, for the tests that run them. */
public final class Manual {
  private Manual() {}

  /** Those of a page in some languages, such as {@code java|python}. */
  public static List<String> blocks(Path page, String languages) throws IOException {
    return Pattern.compile("(?s)```(?:" + languages + ")\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** The one block of a page in {@code docs} that has some words. */
  public static String block(String page, String words) throws IOException {
    List<String> found =
        blocks(Path.of("docs", page), "\\w+").stream().filter(one -> one.contains(words)).toList();
    assertThat(found).as("the blocks of %s with %s", page, words).hasSize(1);
    return found.get(0);
  }
}
