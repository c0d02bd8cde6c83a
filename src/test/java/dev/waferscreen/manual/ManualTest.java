package dev.waferscreen.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Version;
import dev.waferscreen.testing.Manual;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the manual's links, code and names to the files that they stand for. */
class ManualTest {
  private static final Pattern LINK = Pattern.compile("(?:\\]\\(|<(?=http))([^)>]+)[)>]");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

  /** A test cannot rely on the network, so a new address is checked by whoever lists it here. */
  private static final Set<String> ADDRESSES =
      Set.of("https://arxiv.org/abs/2111.03727", "http://mirlab.org/dataset/public/");

  record Link(Path page, String target) {
    Path file() {
      String path = target.replaceFirst("#.*", "");
      return path.isEmpty() ? page : page.resolveSibling(path).normalize();
    }
  }

  static List<Link> links() throws IOException {
    List<Link> links = new ArrayList<>();
    for (Path page : Manual.pages()) {
      found(LINK, Manual.prose(page)).forEach(target -> links.add(new Link(page, target)));
    }
    return links;
  }

  private static List<String> found(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }

  /** As GitHub makes them of the headings. */
  private static List<String> anchors(Path page) throws IOException {
    return found(HEADING, Manual.prose(page)).stream()
        .map(heading -> "#" + Names.lower(heading).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static List<Path> files(String folder, String names) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of(folder))) {
      return all.filter(file -> file.toString().matches(names)).sorted().toList();
    }
  }

  @Test
  void everyLinkLeadsToItsFileAndHeading() throws IOException {
    assertThat(links())
        .hasSizeGreaterThan(100)
        .allSatisfy(
            link -> {
              if (link.target.startsWith("http")) {
                assertThat(link.target).isIn(ADDRESSES);
              } else if (link.target.contains("#")) {
                assertThat(anchors(link.file()))
                    .contains(link.target.substring(link.target.indexOf('#')));
              } else {
                assertThat(link.file()).exists();
              }
            });
  }

  @Test
  void everyPageAndFigureIsLinkedTo() throws IOException {
    assertThat(links().stream().filter(link -> !link.file().equals(link.page)).map(Link::file))
        .containsAll(files("docs", ".*\\.(md|svg|png)"));
  }

  @Test
  void theCodeIsThatOfTheExamples() throws IOException {
    StringBuilder examples = new StringBuilder();
    for (Path example : files("docs/examples", ".*\\.(java|py)")) {
      examples.append(Files.readString(example).replaceAll("\\s", ""));
    }

    assertThat(Manual.blocks("java|python"))
        .isNotEmpty()
        .allSatisfy(code -> assertThat(examples).contains(code.replaceAll("\\s", "")));
  }

  @Test
  void everyClassThatIsNamedWithItsPackageExists() throws IOException {
    Pattern named = Pattern.compile("`((?:[a-z]+\\.)+[A-Z]\\w+)[.`]");
    List<String> sources = files("src", ".*/java/.*\\.java").stream().map(Path::toString).toList();
    List<String> classes = new ArrayList<>();
    for (Path page : Manual.pages()) {
      classes.addAll(found(named, Manual.prose(page)));
    }

    assertThat(classes)
        .isNotEmpty()
        .allSatisfy(
            name ->
                assertThat(sources)
                    .anyMatch(source -> source.endsWith("/" + name.replace('.', '/') + ".java")));
  }

  @ParameterizedTest
  @EnumSource(Warning.Kind.class)
  void everyKindOfWarningIsExplainedUnderItsWeight(Warning.Kind kind) throws IOException {
    String page = Files.readString(Path.of("docs/reference/warnings.md"));
    int notices = page.indexOf("## Notices");

    assertThat(
            kind.weight() == Warning.Weight.DOUBT
                ? page.substring(0, notices)
                : page.substring(notices))
        .contains("| `" + Names.word(kind) + "` |");
  }

  @Test
  void theVersionToInstallIsThatOfTheBuild() throws IOException {
    assertThat(Path.of("docs/how-to/install.md"))
        .content()
        .contains(
            "waferscreen-" + Version.current() + ".tar.gz", "waferscreen:" + Version.current());
  }
}
