package dev.waferscreen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pages of the manual, for the tests that hold them to the product. */
public final class Manual {
  private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w+)\n(.*?)```");
  private static final Pattern COMMANDS =
      Pattern.compile("(?s)```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

  /**
   * A line of a shell block.
   *
   * @param output the text block right below, which the block's last command prints; else empty
   */
  public record Command(Path page, String line, String output) {
    /** As a shell would split it. */
    public List<String> words() {
      return WORD.matcher(line)
          .results()
          .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
          .toList();
    }

    /** Whether it is one of ours that needs nothing but the checkout. */
    public boolean isLocal() {
      return line.startsWith("submit/waferscreen ") && !line.contains(" table:");
    }

    @Override
    public String toString() {
      return page + ": " + line;
    }
  }

  private Manual() {}

  public static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  /** A page without its blocks of code. */
  public static String prose(Path page) throws IOException {
    return BLOCK.matcher(Files.readString(page)).replaceAll("");
  }

  /** The blocks of all pages in some languages, such as {@code java|python}. */
  public static List<String> blocks(String languages) throws IOException {
    List<String> blocks = new ArrayList<>();
    for (Path page : pages()) {
      BLOCK
          .matcher(Files.readString(page))
          .results()
          .filter(block -> block.group(1).matches(languages))
          .forEach(block -> blocks.add(block.group(2)));
    }
    return blocks;
  }

  /** The one block of the manual that has some words. */
  public static String block(String words) throws IOException {
    List<String> found = blocks("\\w+").stream().filter(block -> block.contains(words)).toList();
    assertThat(found).as("the blocks with %s", words).hasSize(1);
    return found.get(0);
  }

  /** Every command of every page, in the order in which a reader meets them. */
  public static List<Command> commands() throws IOException {
    List<Command> commands = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult block : COMMANDS.matcher(Files.readString(page)).results().toList()) {
        List<String> lines = block.group(1).replace("\\\n", "").lines().toList();
        for (int i = 0; i < lines.size(); i++) {
          boolean prints = i == lines.size() - 1 && block.group(2) != null;
          commands.add(new Command(page, lines.get(i), prints ? block.group(2) : ""));
        }
      }
    }
    return commands;
  }

  /**
   * Requires a generated page to be up to date, or with {@code -Dwaferscreen.generate} writes it.
   */
  public static void requireGenerated(Path page, String text) throws IOException {
    if (Boolean.getBoolean("waferscreen.generate")) {
      Files.writeString(page, text);
    }
    assertThat(page)
        .as(
            "Write it anew with: mvn test -Dtest=OptionsPageTest,ParamsPageTest"
                + " -Dwaferscreen.generate=true")
        .hasContent(text);
  }

  /** Text as the cell of a Markdown table, with each option as code. */
  public static String cell(String text) {
    return text.replaceAll("[*_<|\\[]", "\\\\$0").replaceAll("--[a-z][a-z-]*", "`$0`");
  }
}
