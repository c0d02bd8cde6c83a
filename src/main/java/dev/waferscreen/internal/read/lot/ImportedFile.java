package dev.waferscreen.internal.read.lot;

import dev.waferscreen.internal.files.InputFile;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The input file that a lot table's Parquet file was imported from. The Parquet file's name starts
 * with that file's fingerprint, as in {@code c1f3ac9e2-}. In tables of the first format, the time
 * of the test stands before it, as in {@code t1038817125c1f3ac9e2-}.
 *
 * @param testedAt in seconds, or 0 where the name does not say
 * @param firstFormat whether it has the first format, with no verdicts and one layout for all
 *     wafers
 */
public record ImportedFile(long testedAt, String fingerprint, boolean firstFormat) {
  private static final Pattern NAME =
      Pattern.compile("(?:t(\\d{10}))?c([0-9a-f]+c[0-9a-f]+|0)-part-.*");

  /** Empty for a file that no import wrote. */
  public static Optional<ImportedFile> of(InputFile file) {
    Matcher name = NAME.matcher(file.fileName());
    if (file.format() != InputFile.Format.PARQUET || !name.matches()) {
      return Optional.empty();
    }
    String time = name.group(1);
    return Optional.of(
        new ImportedFile(time == null ? 0 : Long.parseLong(time), name.group(2), time != null));
  }
}
