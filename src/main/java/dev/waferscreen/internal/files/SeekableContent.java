package dev.waferscreen.internal.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;

/**
 * Gives the zip and 7z readers random access to a file's unpacked content. That may come from a
 * stream, so a seek far back opens the file anew.
 */
final class SeekableContent implements SeekableByteChannel {
  /** Large enough for the whole tail of a zip, which is searched backwards for its directory. */
  private static final int WINDOW = 1 << 17;

  private static final int READ_AHEAD = 1 << 12;

  private final InputFile file;
  private final Configuration hadoop;
  private final long size;
  private InputStream in;
  private byte[] window = new byte[0];
  private long windowStart;
  private long position;
  private boolean open = true;

  SeekableContent(InputFile file, Configuration hadoop) throws IOException {
    this.file = file;
    this.hadoop = hadoop;
    size = size(file, hadoop);
    in = file.unpacked(hadoop);
  }

  private static long size(InputFile file, Configuration hadoop) throws IOException {
    if (file.isSeekable(hadoop)) {
      return HadoopPaths.fileSystem(file.path(), hadoop).getFileStatus(file.path()).getLen();
    }
    try (InputStream all = file.unpacked(hadoop)) {
      return all.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= size) {
      return -1;
    }
    int count = (int) Math.min(Math.min(into.remaining(), WINDOW), size - position);
    if (position < windowStart || position + count > windowStart + window.length) {
      load(count);
    }
    into.put(window, (int) (position - windowStart), count);
    position += count;
    return count;
  }

  /** The stream always stands at the end of the window. */
  private void load(int count) throws IOException {
    if (position < windowStart) {
      in.close();
      in = file.unpacked(hadoop);
      window = new byte[0];
      windowStart = 0;
    }
    long streamAt = windowStart + window.length;
    int kept = (int) Math.max(0, streamAt - position);
    in.skipNBytes(Math.max(0, position - streamAt));
    int length = (int) Math.min(Math.max(count, READ_AHEAD), size - position);
    window = Arrays.copyOfRange(window, window.length - kept, window.length - kept + length);
    windowStart = position;
    if (in.readNBytes(window, kept, length - kept) < length - kept) {
      throw new EOFException();
    }
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long offset) throws IOException {
    if (offset < 0) {
      throw new IOException("it points to a place before its start");
    }
    position = offset;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long length) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() throws IOException {
    open = false;
    in.close();
  }
}
