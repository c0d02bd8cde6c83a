package dev.waferscreen.internal.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** A range of bytes from another stream. It fails if that stream ends before the range does. */
final class RangeStream extends BlockStream {
  private final InputStream in;
  private long toSkip;
  private long left;

  RangeStream(InputStream in, long offset, long length) {
    super(in);
    this.in = in;
    toSkip = offset;
    left = length;
  }

  @Override
  protected int readSome(byte[] into, int offset, int wanted) throws IOException {
    if (left <= 0) {
      return -1;
    }
    in.skipNBytes(toSkip);
    toSkip = 0;
    int read = in.read(into, offset, (int) Math.min(wanted, left));
    if (read < 0) {
      throw new EOFException();
    }
    left -= read;
    return read;
  }

  @Override
  public long skip(long count) {
    long skipped = Math.max(0, Math.min(count, left));
    toSkip += skipped;
    left -= skipped;
    return skipped;
  }
}
