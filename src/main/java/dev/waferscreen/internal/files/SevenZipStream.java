package dev.waferscreen.internal.files;

import dev.waferscreen.internal.message.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.PasswordRequiredException;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZFile;
import org.apache.commons.compress.archivers.sevenz.SevenZFileOptions;
import org.apache.hadoop.conf.Configuration;

/**
 * The content of all files in a 7z, one after the other. A 7z mostly packs them as one stream, so
 * they cannot be read apart. Each is checked against its CRC.
 */
final class SevenZipStream extends BlockStream {
  /** The highest preset of 7-Zip needs a little over 256 MiB. */
  private static final int MEBIBYTES = 300;

  private final String name;
  private final SevenZFile file;
  private long leftInEntry;

  private SevenZipStream(String name, SevenZFile file) {
    super(file);
    this.name = name;
    this.file = file;
  }

  static SevenZipStream open(InputFile archive, Configuration hadoop) throws IOException {
    SeekableContent channel = new SeekableContent(archive, hadoop);
    var options = SevenZFileOptions.builder().withMaxMemoryLimitInKb(MEBIBYTES << 10).build();
    try {
      return new SevenZipStream(archive.name(), new SevenZFile(channel, options));
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw failure(archive.name(), e);
    }
  }

  static List<RangeMember> list(InputFile archive, Configuration hadoop) throws IOException {
    List<RangeMember> members = new ArrayList<>();
    long end = 0;
    try (SevenZipStream in = open(archive, hadoop)) {
      for (SevenZArchiveEntry entry : in.file.getEntries()) {
        if (!entry.isDirectory()) {
          String path =
              Objects.requireNonNullElse(entry.getName(), archive.stem()).replace('\\', '/');
          members.add(new RangeMember(path, FileKind.SEVEN_ZIP, end, entry.getSize(), null));
          end += entry.getSize();
        }
      }
    }
    return RangeMember.sharingCopy(members, end);
  }

  @Override
  protected int readSome(byte[] into, int offset, int wanted) throws IOException {
    try {
      while (leftInEntry == 0) {
        SevenZArchiveEntry next = file.getNextEntry();
        if (next == null) {
          return -1;
        }
        leftInEntry = next.getSize();
      }
      int read = file.read(into, offset, wanted);
      if (read < 0) {
        throw new EOFException();
      }
      leftInEntry -= read;
      return read;
    } catch (IOException | RuntimeException e) {
      throw failure(name, e);
    }
  }

  /** Any byte so far may be wrong. With a refusal as the cause, --allow-partial uses none. */
  private static IOException failure(String name, Exception cause) {
    String symptom = "the 7z is damaged or cut short, or packed in a way that we do not read";
    if (cause instanceof PasswordRequiredException) {
      symptom = "the 7z is encrypted, so unpack it first";
    } else if (cause instanceof MemoryLimitException) {
      symptom = "the 7z needs more than " + MEBIBYTES + " MiB, so unpack it first";
    }
    return new IOException(symptom, Refusal.after(cause, "Cannot read %s: %s.", name, symptom));
  }
}
