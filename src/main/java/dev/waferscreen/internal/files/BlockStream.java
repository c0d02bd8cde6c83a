package dev.waferscreen.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** The base of a stream that transforms another. A subclass says only how it reads a block. */
public abstract class BlockStream extends InputStream {
  private final Closeable source;

  /** Closing this stream closes {@code source}. */
  protected BlockStream(Closeable source) {
    this.source = source;
  }

  /** As {@link #read(byte[], int, int)}, where at least one byte is wanted. */
  protected abstract int readSome(byte[] into, int offset, int wanted) throws IOException;

  @Override
  public final int read(byte[] into, int offset, int wanted) throws IOException {
    return wanted == 0 ? 0 : readSome(into, offset, wanted);
  }

  @Override
  public final int read() throws IOException {
    byte[] single = readNBytes(1);
    return single.length == 0 ? -1 : single[0] & 0xFF;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
