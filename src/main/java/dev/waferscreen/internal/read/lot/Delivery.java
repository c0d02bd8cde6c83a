package dev.waferscreen.internal.read.lot;

import dev.waferscreen.internal.files.InputFile;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The input file that a Parquet file of a lot table was made from. The Parquet file's name starts
 * with that file's fingerprint, as in {@code c1f3ac9e2-}. An earlier release put the time of the
 * test before it, as in {@code t1038817125c1f3ac9e2-}.
 *
 * @param testedAt in seconds, or 0 where the name does not say
 * @param early whether that release wrote it, which stored no verdicts and one layout for all
 *     wafers
 */
public record Delivery(long testedAt, String fingerprint, boolean early) {
  private static final Pattern NAME =
      Pattern.compile("(?:t(\\d{10}))?c([0-9a-f]+c[0-9a-f]+|0)-part-.*");

  /** Empty for a file that no import wrote. */
  public static Optional<Delivery> of(InputFile file) {
    Matcher name = NAME.matcher(file.fileName());
    return file.format() == InputFile.Format.PARQUET && name.matches()
        ? Optional.of(
            new Delivery(
                Long.parseLong(Objects.requireNonNullElse(name.group(1), "0")),
                name.group(2),
                name.group(1) != null))
        : Optional.empty();
  }
}
