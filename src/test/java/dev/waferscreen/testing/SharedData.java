package dev.waferscreen.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real data that is not part of the project. Tests that need it are skipped where it is absent. */
public final class SharedData {
  private SharedData() {}

  public static Path file(String name) {
    Path file = Path.of(System.getProperty("waferscreen.data", "../shared/data"), name);
    assumeTrue(Files.exists(file), "Skipped for want of " + file);
    return file;
  }
}
