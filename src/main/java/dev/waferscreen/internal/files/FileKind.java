package dev.waferscreen.internal.files;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarUtils;

/** The kinds of file that can be told from the first bytes of their unpacked content. */
public enum FileKind {
  PARQUET,
  STDF,
  ATDF,
  ZIP,
  SEVEN_ZIP,
  TAR,
  WORKBOOK,
  /** Text, or something unknown. */
  OTHER;

  /** This many bytes are enough to tell every kind. */
  public static final int START = 512;

  private static final Pattern ATDF_START =
      Pattern.compile("(?i)(\u00ef\u00bb\u00bf)?\\s*FAR:A([^\\w \r\n]\\s*\\d|[\r\n])");
  private static final Pattern WORKBOOK_START =
      Pattern.compile(
          "(?s)\u00d0\u00cf\u0011\u00e0|PK\3\4.{26}(\\[Content_Types]\\.xml|mimetypeapplication/|_rels/|docProps/)");

  public static FileKind of(byte[] bytes) {
    String start = new String(bytes, StandardCharsets.ISO_8859_1);
    if (start.startsWith("\0\2\0\n") || start.startsWith("\2\0\0\n")) {
      return STDF;
    }
    // A tar starts with a member's name, which may look like any signature.
    if (start.startsWith("ustar\0", 257) || start.startsWith("ustar  \0", 257) || isOldTar(bytes)) {
      return TAR;
    }
    if (start.startsWith("PAR1")) {
      return PARQUET;
    }
    if (WORKBOOK_START.matcher(start).lookingAt()) {
      return WORKBOOK;
    }
    if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6") || start.startsWith("PK\7\b")) {
      return ZIP;
    }
    if (start.startsWith("7z\u00bc\u00af'\u001c")) {
      return SEVEN_ZIP;
    }
    return ATDF_START.matcher(new String(bytes, charset(bytes))).lookingAt() ? ATDF : OTHER;
  }

  /** UTF-16 if the bytes start with its byte-order mark, and else one character for each byte. */
  public static Charset charset(byte[] start) {
    boolean marked =
        start.length >= 2
            && ((start[0] == -1 && start[1] == -2) || (start[0] == -2 && start[1] == -1));
    return marked ? StandardCharsets.UTF_16 : StandardCharsets.ISO_8859_1;
  }

  /** The oldest tars have no signature, only a checksum. */
  private static boolean isOldTar(byte[] bytes) {
    try {
      return bytes.length >= START
          && bytes[99] == 0
          && TarUtils.verifyCheckSum(Arrays.copyOf(bytes, START));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
