package dev.waferscreen.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZOutputFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorOutputStream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.lang3.ArrayUtils;

/** Builds archives and packed files. */
public final class Archives {
  private Archives() {}

  public record Entry(String name, byte[] bytes) {
    public Entry(String name, String text) {
      this(name, text.getBytes(StandardCharsets.UTF_8));
    }
  }

  /** The kind is an extension: zip, stored.zip, 7z or tar, or a packed one such as tar.gz. */
  public static byte[] of(String kind, Entry... entries) throws IOException {
    byte[] archive =
        kind.startsWith("tar")
            ? tar(entries)
            : kind.startsWith("7z") ? sevenZip(entries) : zip(kind.startsWith("stored"), entries);
    return packed(kind.substring(kind.lastIndexOf('.') + 1), archive);
  }

  /** Packs with gz, bz2, xz, zst or Z. Any other kind leaves the bytes as they are. */
  public static byte[] packed(String kind, byte[] bytes) throws IOException {
    if (kind.equals("Z")) {
      return compress(bytes);
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (kind) {
          case "gz" -> new GZIPOutputStream(file);
          case "bz2" -> new BZip2CompressorOutputStream(file, 1);
          case "xz" -> new XZCompressorOutputStream(file, 0);
          case "zst" -> new ZstdCompressorOutputStream(file);
          default -> file;
        }) {
      out.write(bytes);
    }
    return file.toByteArray();
  }

  private static byte[] zip(boolean stored, Entry... entries) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(file)) {
      for (Entry entry : entries) {
        ZipEntry header = new ZipEntry(entry.name);
        header.setTime(1_700_000_000_000L);
        if (stored) {
          CRC32 crc = new CRC32();
          crc.update(entry.bytes);
          header.setMethod(ZipEntry.STORED);
          header.setSize(entry.bytes.length);
          header.setCrc(crc.getValue());
        }
        zip.putNextEntry(header);
        zip.write(entry.bytes);
      }
    }
    return file.toByteArray();
  }

  private static byte[] tar(Entry... entries) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(file, "UTF8")) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (Entry entry : entries) {
        TarArchiveEntry header = new TarArchiveEntry(entry.name);
        header.setSize(entry.bytes.length);
        header.setModTime(0);
        tar.putArchiveEntry(header);
        tar.write(entry.bytes);
        tar.closeArchiveEntry();
      }
    }
    return file.toByteArray();
  }

  /** Unix compress with a 9-bit code for each byte. It clears its table before the codes widen. */
  private static byte[] compress(byte[] bytes) {
    BitSet bits = new BitSet();
    int codes = 0;
    for (int i = 0; i < bytes.length; i++) {
      for (int code : i % 247 == 246 ? List.of(bytes[i] & 0xFF, 256) : List.of(bytes[i] & 0xFF)) {
        for (int bit = 0; bit < 9; bit++) {
          bits.set(9 * codes + bit, (code >> bit & 1) == 1);
        }
        codes++;
      }
    }
    return ArrayUtils.addAll(
        new byte[] {0x1F, (byte) 0x9D, (byte) 0x90},
        Arrays.copyOf(bits.toByteArray(), (9 * codes + 7) / 8));
  }

  private static byte[] sevenZip(Entry... entries) throws IOException {
    SeekableInMemoryByteChannel file = new SeekableInMemoryByteChannel();
    try (SevenZOutputFile archive = new SevenZOutputFile(file)) {
      for (Entry entry : entries) {
        SevenZArchiveEntry header = new SevenZArchiveEntry();
        header.setName(entry.name);
        archive.putArchiveEntry(header);
        archive.write(entry.bytes);
        archive.closeArchiveEntry();
      }
    }
    return Arrays.copyOf(file.array(), (int) file.size());
  }
}
