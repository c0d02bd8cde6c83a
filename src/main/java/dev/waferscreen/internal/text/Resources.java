package dev.waferscreen.internal.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.IOUtils;

/** The text files in our jar. */
public final class Resources {
  private Resources() {}

  /** The path starts below {@code dev/waferscreen/internal}. */
  public static String read(String path) {
    String name = "dev/waferscreen/internal/" + path;
    try {
      return IOUtils.resourceToString(
          name, StandardCharsets.UTF_8, Resources.class.getClassLoader());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
