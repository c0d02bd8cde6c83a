package dev.waferscreen.internal.files;

import java.util.regex.Pattern;

/** Tells by its extensions what a file is meant to be, where its content does not say. */
final class FileNames {
  private static final String PACKED = "(\\.tar)?(\\.(gz|bz2|xz|zstd?|z|zip|7z)){0,2}";
  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(?<=.)(\\.([sa]tdf?|csv|tsv|txt))?" + PACKED + "$");

  private FileNames() {}

  static boolean isStdf(String name) {
    return name.matches("(?is).*\\.[sa]tdf?" + PACKED);
  }

  static boolean isCsv(String name) {
    return name.matches("(?is).*\\.[ct]sv" + PACKED);
  }

  static boolean isOffice(String name) {
    return name.matches("(?is).*\\.(xlsx?|xlsm|ods|docx?|pptx?)");
  }

  static boolean isArchive(String name) {
    return name.matches("(?is).*\\.(zip|7z|tgz|tbz2?|txz|tzst|tar(\\.(gz|bz2|xz|zstd?|z))?)");
  }

  /** {@code w1.stdf.gz} gives {@code w1.stdf}. */
  static String unpacked(String name) {
    return name.replaceFirst("(?i)(?<=.)" + PACKED + "$", "");
  }

  /** {@code w1.stdf.gz} gives {@code w1}. */
  static String stem(String name) {
    return EXTENSIONS.matcher(name).replaceFirst("");
  }
}
