package dev.waferscreen.internal.files;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Unpacks gzip, bzip2, xz, zstd and Unix compress, which it recognizes by their first bytes. */
final class Compression {
  private static final int BUFFER = 1 << 16;
  private static final int SIGNATURE_BYTES = 6;

  /** A download may pack a packed file once more. */
  private static final int MAX_LAYERS = 2;

  /** The highest preset of xz needs 65 MiB. */
  private static final int XZ_MEBIBYTES = 100;

  /** The widest codes of Unix compress need 384 KiB. */
  private static final int Z_KIBIBYTES = 1024;

  private Compression() {}

  private interface Decoder {
    InputStream open(InputStream packed) throws IOException;
  }

  static boolean isPacked(InputStream in) throws IOException {
    return decoder(in.readNBytes(SIGNATURE_BYTES)) != null;
  }

  /** A stream that is not packed comes back as it is, and can still skip quickly. */
  static InputStream unpack(InputStream file) throws IOException {
    InputStream in = file;
    for (int layers = 0; ; layers++) {
      byte[] start = in.readNBytes(SIGNATURE_BYTES);
      PushbackInputStream whole = new PushbackInputStream(in, SIGNATURE_BYTES);
      whole.unread(start);
      Decoder decoder = decoder(start);
      if (decoder == null) {
        return whole;
      }
      if (layers == MAX_LAYERS) {
        throw new IOException("it is packed more than " + MAX_LAYERS + " times over");
      }
      in = new Decoded(new BufferedInputStream(whole, BUFFER), decoder);
    }
  }

  private static @Nullable Decoder decoder(byte[] bytes) {
    String start = new String(bytes, StandardCharsets.ISO_8859_1);
    if (start.startsWith("\u001f\u008b")) {
      return GzipCompressorInputStream::new;
    }
    if (start.startsWith("\u00fd7zXZ\0")) {
      return packed -> new XZCompressorInputStream(packed, true, XZ_MEBIBYTES << 10);
    }
    if (start.startsWith("\u001f\u009d")) {
      return packed -> new ZCompressorInputStream(packed, Z_KIBIBYTES);
    }
    // Zstd starts with a frame, or, if pzstd wrote it, with a skippable frame.
    if (start.matches("(?s)(\\(\u00b5/\u00fd|[P-_]\\*M\u0018).*")) {
      return ZstdCompressorInputStream::new;
    }
    return start.matches("(?s)BZh[1-9].*") ? BZip2CompressorInputStream::new : null;
  }

  /**
   * Decodes packed streams that follow each other, and ignores the zeros with which some tar
   * programs fill their last block.
   */
  private static final class Decoded extends BlockStream {
    private final BufferedInputStream packed;
    private final Decoder decoder;
    private InputStream current;

    Decoded(BufferedInputStream packed, Decoder decoder) throws IOException {
      super(packed);
      this.packed = packed;
      this.decoder = decoder;
      current = decoder.open(packed);
    }

    @Override
    protected int readSome(byte[] into, int offset, int wanted) throws IOException {
      try {
        int read = current.read(into, offset, wanted);
        while (read < 0 && hasMore()) {
          current = decoder.open(packed);
          read = current.read(into, offset, wanted);
        }
        return read;
      } catch (MemoryLimitException e) {
        throw new IOException(
            "its xz dictionary needs more than " + XZ_MEBIBYTES + " MiB, so unpack it first", e);
      } catch (IOException e) {
        // Only its message tells a cut zstd from other damage. If the library rewords that, a cut
        // file is still refused, but no longer called cut.
        throw "Truncated source".equals(e.getMessage()) ? new EOFException() : e;
      }
    }

    private boolean hasMore() throws IOException {
      int next;
      do {
        packed.mark(1);
        next = packed.read();
      } while (next == 0);
      packed.reset();
      return next > 0;
    }
  }
}
