package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;

import dev.waferscreen.testing.Manual;
import dev.waferscreen.testing.Manual.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/**
 * Checks every command of the manual without running it. {@code ManualCommandsTest} runs those that
 * need only the checkout, and the tests of clusters run those for YARN and for a catalog.
 */
class ManualCommandLinesTest {
  /** The options of Spark and of the JVM that the manual names, and those of the launcher alone. */
  private static final Set<String> OTHER_OPTIONS =
      Set.of(
          "--master",
          "--deploy-mode",
          "--conf",
          "--properties-file",
          "--jars",
          "--packages",
          "--driver-memory",
          "--executor-memory",
          "--executor-cores",
          "--num-executors",
          "--queue",
          "--name",
          "--suggest",
          "--add-opens");

  private static final Set<String> MAVEN_GOALS =
      Set.of("test", "package", "verify", "install", "spotless:apply");

  static List<Command> commands() throws IOException {
    return Manual.commands();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandNamesOnlyWhatExists(Command command) throws IOException {
    List<String> words = command.words();
    List<String> arguments = words.subList(1, words.size());
    String program = words.get(0);
    if (program.contains("/")) {
      assertThat(Path.of(program)).isExecutable();
    }
    switch (program) {
      case "submit/waferscreen", "submit/yarn.sh" -> parse(arguments);
      case "spark-submit" ->
          parse(words.subList(words.indexOf("target/waferscreen.jar") + 1, words.size()));
      case "mvn" -> checkMaven(arguments);
      case "pip" ->
          assertThat(Path.of(words.get(words.size() - 1).replace("[spark]", ""))).exists();
      case "src/bench/run" -> checkSections(arguments);
      case ".ci/run", "docs/figures/draw" -> assertThat(arguments).isEmpty();
      default -> fail("No check knows the program " + program);
    }
  }

  private static void parse(List<String> arguments) throws IOException {
    List<String> ours = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i += OTHER_OPTIONS.contains(arguments.get(i)) ? 2 : 1) {
      if (!OTHER_OPTIONS.contains(arguments.get(i))) {
        ours.add(arguments.get(i));
      }
    }
    CommandLine parser = Main.parser();
    assertThat(
            parser.parseArgs(JobFile.expand(parser, ours.toArray(String[]::new))).hasSubcommand())
        .isTrue();
  }

  private static void checkMaven(List<String> arguments) throws IOException {
    String pom = Files.readString(Path.of("pom.xml"));
    for (String word : arguments) {
      if (word.startsWith("-P")) {
        assertThat(word.substring(2).split(",", -1))
            .allSatisfy(id -> assertThat(pom).contains("<id>" + id + "</id>"));
      } else if (!word.startsWith("-D")) {
        assertThat(word).isIn(MAVEN_GOALS);
      }
    }
  }

  private static void checkSections(List<String> sections) throws IOException {
    StringBuilder pages = new StringBuilder();
    for (Path page : Manual.pages()) {
      pages.append(Files.readString(page));
    }
    assertThat(sections)
        .allMatch(
            section ->
                section.matches("all|train")
                    || pages.indexOf("<!-- begin " + section + " -->") >= 0);
  }

  @Test
  void everyOptionInTheTextExists() throws IOException {
    Set<String> known = new HashSet<>(OTHER_OPTIONS);
    Main.parser()
        .getSubcommands()
        .values()
        .forEach(command -> known.addAll(command.getCommandSpec().optionsMap().keySet()));
    Pattern option = Pattern.compile("(?<=[` ])--[a-z][a-z-]*");
    List<String> named = new ArrayList<>();
    for (Path page : Manual.pages()) {
      option.matcher(Manual.prose(page)).results().forEach(match -> named.add(match.group()));
    }

    assertThat(named).isNotEmpty().isSubsetOf(known);
  }
}
