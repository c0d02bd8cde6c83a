package dev.waferscreen.released;

import dev.waferscreen.testing.Released;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

/** The tests that open stored files would prove nothing if those files were written anew. */
class ReleasedStoredFilesTest {
  private static final Path STORED = Path.of("src/test/resources/stored");

  @Test
  void everyStoredFileKeepsItsBytes() throws IOException {
    Released checksums = new Released("stored.sha256");
    try (Stream<Path> files = Files.walk(STORED)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        String name = STORED.relativize(file).toString().replace(File.separatorChar, '/');
        checksums.promise(DigestUtils.sha256Hex(Files.readAllBytes(file)) + "  " + name);
      }
    }

    checksums.check();
  }
}
