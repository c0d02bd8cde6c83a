package dev.waferscreen.internal.read.stdf.records;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Splits ATDF text into records. A line that starts with a space continues the one before it. */
final class AtdfLines {
  /** No valid record is this long. The limit bounds the memory that a damaged file can claim. */
  private static final int LONGEST = 1 << 20;

  /** Some writers copy a lone zero from an unset field, but a run of them is a hole in the file. */
  private static final String HOLE = "\0\0\0\0";

  private static final String PADDING = "\0\u001a";

  private final Reader in;
  private final boolean isBytes;
  private final char[] buffer = new char[1 << 13];
  private final StringBuilder text = new StringBuilder();
  private int filled;
  private int at;

  private long linesEnded;
  private long line = 1;
  private boolean wraps;

  AtdfLines(InputStream in, Charset charset) {
    this.in = new InputStreamReader(in, charset);
    isBytes = charset.equals(StandardCharsets.ISO_8859_1);
  }

  /** The line on which the last record starts. */
  long line() {
    return line;
  }

  /** The next record, or null after the last. */
  @Nullable String next() throws IOException {
    while (peek() >= 0) {
      long first = linesEnded + 1;
      text.setLength(0);
      boolean ended = appendLine(first);
      while (peek() == ' ') {
        take();
        wraps |= !text.isEmpty();
        ended = appendLine(first);
      }
      String record = StringUtils.stripStart(decoded(), "\ufeff \t");
      String bare = StringUtils.stripEnd(record, PADDING);
      if (!bare.isEmpty()) {
        line = first;
        // The last record may have lost digits, or the line that continued it.
        if (peek() < 0 && (!ended || wraps) && !bare.regionMatches(true, 0, "MRR:", 0, 4)) {
          throw StdfDamage.atLine(
              line, "the file ends without its closing record (MRR), so it is cut short", true);
        }
      }
      if ((peek() < 0 || bare.isEmpty() ? bare : record).contains(HOLE)) {
        throw StdfDamage.atLine(first, "there are zeros where text should be", false);
      }
      if (!bare.isEmpty()) {
        return bare;
      }
    }
    return null;
  }

  /** Appends the rest of a line, and tells whether it has a line end. */
  private boolean appendLine(long first) throws IOException {
    int zeros = 0;
    for (int next = take(); next >= 0; next = take()) {
      if (next == '\n' || next == '\r') {
        skipLineEnds(next);
        return true;
      }
      zeros = next == 0 ? Math.min(zeros, HOLE.length()) + 1 : 0;
      if (zeros <= HOLE.length()) {
        text.append((char) next);
      }
      if (text.length() > LONGEST) {
        throw StdfDamage.atLine(first, "a record has more than " + LONGEST + " characters", false);
      }
    }
    return false;
  }

  /** Skips empty lines too, since they do not separate a record from its continuation. */
  private void skipLineEnds(int first) throws IOException {
    for (int end = first; ; end = take()) {
      linesEnded++;
      if (end == '\r' && peek() == '\n') {
        take();
      }
      if (peek() != '\r' && peek() != '\n') {
        return;
      }
    }
  }

  /** Bytes are UTF-8 where they can be, and else Windows-1252 as in STDF. */
  private String decoded() {
    String raw = text.toString();
    if (!isBytes || StringUtils.isAsciiPrintable(raw)) {
      return raw;
    }
    byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
    String unicode = new String(bytes, StandardCharsets.UTF_8);
    return unicode.indexOf('\ufffd') < 0 ? unicode : new String(bytes, StdfRecords.TEXT);
  }

  private int take() throws IOException {
    int next = peek();
    at++;
    return next;
  }

  private int peek() throws IOException {
    if (at == filled) {
      filled = in.read(buffer);
      at = 0;
    }
    return filled < 0 ? -1 : buffer[at];
  }
}
