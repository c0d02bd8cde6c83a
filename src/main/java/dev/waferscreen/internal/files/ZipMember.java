package dev.waferscreen.internal.files;

import dev.waferscreen.internal.message.Refusal;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.deflate.DeflateCompressorInputStream;
import org.apache.commons.compress.compressors.deflate.DeflateParameters;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A file in a zip. It is read without the others, and checked against its size and CRC. */
record ZipMember(String path, long offset, long packedSize, int method, long size, long crc)
    implements ArchiveMember {
  @Override
  public InputStream open(InputFile archive, Configuration hadoop) throws IOException {
    return new CheckedStream(
        new BufferedInputStream(
            new RangeStream(archive.unpacked(hadoop), offset, packedSize), 1 << 16),
        archive.name() + InputFile.INSIDE + path);
  }

  private InputStream decode(InputStream packed) throws IOException {
    if (method == ZipMethod.STORED.getCode()) {
      return packed;
    }
    if (method == ZipMethod.DEFLATED.getCode()) {
      DeflateParameters bare = new DeflateParameters();
      bare.setWithZlibHeader(false);
      return new DeflateCompressorInputStream(packed, bare);
    }
    if (method == ZipMethod.ENHANCED_DEFLATED.getCode()) {
      return new Deflate64CompressorInputStream(packed);
    }
    if (method == ZipMethod.BZIP2.getCode()) {
      return new BZip2CompressorInputStream(packed);
    }
    throw new IOException("the zip packs it with method " + method + ", so unpack it first");
  }

  private final class CheckedStream extends BlockStream {
    private final InputStream packed;
    private final String name;
    private final CRC32 checksum = new CRC32();
    private @Nullable InputStream content;
    private long length;

    CheckedStream(InputStream packed, String name) {
      super(packed);
      this.packed = packed;
      this.name = name;
    }

    @Override
    protected int readSome(byte[] into, int at, int wanted) throws IOException {
      if (content == null) {
        content = decode(packed);
      }
      int read;
      try {
        read = content.read(into, at, wanted);
      } catch (EOFException | ZipException e) {
        throw damaged("it does not unpack");
      }
      if (read > 0) {
        checksum.update(into, at, read);
        length += read;
      }
      if (length > size || (read < 0 && (length < size || checksum.getValue() != crc))) {
        throw damaged("its checksum is wrong");
      }
      return read;
    }

    /** Any byte so far may be wrong. With a refusal as the cause, --allow-partial uses none. */
    private IOException damaged(String symptom) {
      String message = symptom + ", so the zip is damaged";
      return new IOException(message, Refusal.of("Cannot read %s: %s.", name, message));
    }

    @Override
    public void close() throws IOException {
      (content == null ? packed : content).close();
    }
  }
}
