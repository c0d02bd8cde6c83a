package dev.waferscreen.internal.read.csv;

import java.io.IOException;
import java.io.Reader;

/**
 * Turns every kind of line end into one line feed, ends the last line too, and drops byte-order
 * marks. Joined files may mix all of these.
 */
final class LineEnds extends Reader {
  private final Reader in;
  private char last = '\n';

  LineEnds(Reader in) {
    this.in = in;
  }

  @Override
  public int read(char[] into, int offset, int wanted) throws IOException {
    int end = offset;
    while (end == offset && wanted > 0) {
      int read = in.read(into, offset, wanted);
      if (read < 0 && (last == '\n' || last == '\r')) {
        return -1;
      }
      if (read < 0) {
        into[offset] = '\n';
        read = 1;
      }
      for (int i = offset; i < offset + read; i++) {
        char next = into[i];
        if (next != '\ufeff' && !(next == '\n' && last == '\r')) {
          into[end++] = next == '\r' ? '\n' : next;
        }
        last = next;
      }
    }
    return end - offset;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
