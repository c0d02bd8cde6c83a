package dev.waferscreen.internal.files;

import java.util.regex.Pattern;

/** Tells by its extensions what a file is meant to be, where its content does not say. */
final class FileNames {
  private static final String PACKED = "(\\.tar)?(\\.(gz|bz2|xz|zstd?|z|zip|7z)){0,2}";
  private static final Pattern STDF = Pattern.compile("(?is).*\\.[sa]tdf?" + PACKED);
  private static final Pattern TABLE = Pattern.compile("(?is).*\\.[ct]sv" + PACKED);
  private static final Pattern OFFICE = Pattern.compile("(?is).*\\.(xlsx?|xlsm|ods|docx?|pptx?)");
  private static final Pattern ARCHIVE =
      Pattern.compile("(?is).*\\.(zip|7z|tgz|tbz2?|txz|tzst|tar(\\.(gz|bz2|xz|zstd?|z))?)");
  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(?<=.)(\\.([sa]tdf?|csv|tsv|txt))?" + PACKED + "$");

  private FileNames() {}

  static boolean isStdf(String name) {
    return STDF.matcher(name).matches();
  }

  static boolean isTable(String name) {
    return TABLE.matcher(name).matches();
  }

  static boolean isOffice(String name) {
    return OFFICE.matcher(name).matches();
  }

  static boolean isArchive(String name) {
    return ARCHIVE.matcher(name).matches();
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
