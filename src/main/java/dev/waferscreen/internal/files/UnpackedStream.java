package dev.waferscreen.internal.files;

import dev.waferscreen.core.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The unpacked content of an input file, with a fingerprint of what has been read. */
public final class UnpackedStream extends BlockStream {
  private static final int START = 64;

  private final InputStream file;

  private final CRC32C checksum = new CRC32C();
  private @Nullable InputStream content;
  private long length;

  /** Reads nothing yet, so that every failure comes from a read. */
  public UnpackedStream(InputStream file) {
    super(file);
    this.file = file;
  }

  @Override
  protected int readSome(byte[] into, int offset, int wanted) throws IOException {
    try {
      int read;
      if (content == null) {
        content = Compression.unpack(file);
        // An unpacker that fails gives nothing of that read. The first bytes are read on their own,
        // so that damage behind them cannot hide what kind of file this is.
        read = content.readNBytes(into, offset, Math.min(wanted, START));
      } else {
        read = content.read(into, offset, wanted);
      }
      if (read > 0) {
        checksum.update(into, offset, read);
        length += read;
      }
      return read > 0 ? read : -1;
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      // On some damage, the unpackers throw an IndexOutOfBoundsException or the like.
      throw new IOException("its compressed data is damaged", e);
    }
  }

  /** The length and checksum so far, which are equal for equal content however it was packed. */
  public String fingerprint() {
    return Long.toHexString(length) + "c" + Long.toHexString(checksum.getValue());
  }
}
