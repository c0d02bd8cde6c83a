package dev.waferscreen.testing;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Holds the code to a file in {@code src/test/resources/released}. Each line there is a fact that
 * users of a release rely on, and must stay true. New facts are free until they are released:
 *
 * <pre>mvn -Pintegration test -Dtest='Released*Test' -Dwaferscreen.release=true</pre>
 *
 * appends them. It changes and removes no line, and fails as ever on one that no longer holds.
 */
public final class Released {
  private final Path file;
  private final Set<String> promised = new LinkedHashSet<>();
  private final Set<String> present = new HashSet<>();

  public Released(String name) {
    file = Path.of("src/test/resources/released", name);
  }

  /** A fact of the present code, which the next release will promise. */
  public void promise(String fact) {
    promised.add(fact);
    present.add(fact);
  }

  /** A fact that keeps an earlier promise, but is not one that we make, such as Spark's method. */
  public void accept(String fact) {
    present.add(fact);
  }

  public void check() throws IOException {
    boolean releasing = Boolean.getBoolean("waferscreen.release");
    List<String> released =
        releasing && Files.notExists(file) ? List.of() : Files.readAllLines(file);

    assertThat(released.stream().filter(fact -> !present.contains(fact)))
        .as("what %s promises, and is gone or changed", file)
        .isEmpty();
    if (releasing) {
      released.forEach(promised::remove);
      Files.write(file, promised, CREATE, APPEND);
    } else {
      assertThat(released).as("the lines of %s", file).isNotEmpty();
    }
  }
}
