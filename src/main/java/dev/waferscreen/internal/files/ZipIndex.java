package dev.waferscreen.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.hadoop.conf.Configuration;

/** Lists a zip from the directory at its end, without unpacking its members. */
final class ZipIndex {
  /** Some programs start even a zip of one piece with the signature of a split one. */
  private static final int SPLIT_MARK = 0x08074B50;

  private static final int MEMBER_HEADER = 30;
  private static final int END_RECORD = 22;
  private static final int MOST_IN_TWO_BYTES = 0xFFFF;

  private ZipIndex() {}

  static List<ArchiveMember> of(InputFile archive, Configuration hadoop) throws IOException {
    try (SeekableContent channel = new SeekableContent(archive, hadoop)) {
      long firstData = firstDataOffset(channel);
      int stated = statedEntries(channel);
      try (ZipFile zip = new ZipFile(channel, archive.name(), "UTF8", true)) {
        List<ZipArchiveEntry> entries = Collections.list(zip.getEntriesInPhysicalOrder());
        // A damaged entry ends the directory early, and a cut zip may end with that of a member.
        if ((stated != MOST_IN_TWO_BYTES && stated != (entries.size() & MOST_IN_TWO_BYTES))
            || (!entries.isEmpty() && entries.get(0).getDataOffset() != firstData)) {
          throw new IOException("the zip's directory does not list all of its files");
        }
        return members(entries);
      }
    }
  }

  private static List<ArchiveMember> members(List<ZipArchiveEntry> entries) throws IOException {
    List<ArchiveMember> members = new ArrayList<>();
    for (ZipArchiveEntry entry : entries) {
      if (entry.getGeneralPurposeBit().usesEncryption()) {
        throw new IOException("the zip is encrypted, so unpack it first");
      }
      if (!entry.isDirectory() || entry.getSize() > 0) {
        members.add(
            new ZipMember(
                entry.getName(),
                entry.getDataOffset(),
                entry.getCompressedSize(),
                entry.getMethod(),
                entry.getSize(),
                entry.getCrc()));
      }
    }
    return members;
  }

  /** Where the header at the start of the zip says that its member's bytes are. */
  private static long firstDataOffset(SeekableContent channel) throws IOException {
    ByteBuffer start =
        ByteBuffer.allocate(Integer.BYTES + MEMBER_HEADER).order(ByteOrder.LITTLE_ENDIAN);
    channel.position(0).read(start);
    int end = (start.getInt(0) == SPLIT_MARK ? Integer.BYTES : 0) + MEMBER_HEADER;
    return (long) end + start.getChar(end - 4) + start.getChar(end - 2);
  }

  private static int statedEntries(SeekableContent channel) throws IOException {
    ByteBuffer tail =
        ByteBuffer.allocate((int) Math.min(channel.size(), END_RECORD + MOST_IN_TWO_BYTES));
    channel.position(channel.size() - tail.capacity()).read(tail);
    String text = new String(tail.array(), StandardCharsets.ISO_8859_1);
    int end = text.lastIndexOf("PK\5\6", text.length() - END_RECORD);
    if (end < 0) {
      throw new IOException("the zip lacks the directory at its end, so it is cut short");
    }
    return text.charAt(end + 10) | text.charAt(end + 11) << Byte.SIZE;
  }
}
