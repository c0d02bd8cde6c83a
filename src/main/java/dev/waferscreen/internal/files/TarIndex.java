package dev.waferscreen.internal.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.hadoop.conf.Configuration;

/** Lists a tar in one pass, and makes sure that it is whole. */
final class TarIndex {
  private static final int BLOCK = 512;

  /** The tar reader holds long names and other headers in memory, so their size needs a limit. */
  private static final int MAX_HEADER_BYTES = 1 << 19;

  private TarIndex() {}

  /** The paths of links and devices, which have no content, go into {@code links}. */
  static List<RangeMember> of(InputFile archive, Configuration hadoop, List<String> links)
      throws IOException {
    List<RangeMember> members = new ArrayList<>();
    long end = 0;
    try (EndChecker in = new EndChecker(archive.unpacked(hadoop));
        TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF8")) {
      for (ArchiveEntry next = tar.getNextEntry(); next != null; next = tar.getNextEntry()) {
        TarArchiveEntry entry = (TarArchiveEntry) next;
        check(entry, members.size() + links.size());
        if (entry.getSize() == 0 && (entry.isLink() || entry.isSymbolicLink() || entry.isFIFO())) {
          links.add(entry.getName());
        } else if (!entry.isDirectory()) {
          members.add(
              new RangeMember(entry.getName(), FileKind.TAR, in.position, entry.getSize(), null));
        }
        // A member is padded to whole blocks.
        end = Math.addExact(in.position, entry.getSize() + (-entry.getSize() & (BLOCK - 1)));
        in.limit = end + MAX_HEADER_BYTES;
      }
      in.limit = Long.MAX_VALUE;
      in.finish(end);
    }
    return archive.isSeekable(hadoop) ? members : RangeMember.sharingCopy(members, end);
  }

  private static void check(TarArchiveEntry entry, int before) throws IOException {
    if (!entry.isCheckSumOK()) {
      throw new IOException("a header's checksum is wrong, so the tar is damaged");
    }
    if (entry.isSparse()) {
      throw new IOException(
          entry.getName() + " is stored as a sparse file, so unpack the tar first");
    }
    if (before > ArchiveMember.MAX_COUNT) {
      throw new IOException(
          "it holds more than " + ArchiveMember.MAX_COUNT + " files, so unpack it first");
    }
  }

  /**
   * The tar reader silently takes both a cut and a block of zeros for the end of the archive. This
   * stream watches the bytes that pass, so that {@link #finish} can tell those from the real end.
   */
  private static final class EndChecker extends BlockStream {
    private final InputStream in;
    private long position;
    private long limit = MAX_HEADER_BYTES;
    private long endOfRead;
    private long endOfData;

    EndChecker(InputStream in) {
      super(in);
      this.in = in;
    }

    @Override
    protected int readSome(byte[] into, int offset, int wanted) throws IOException {
      if (position > limit) {
        throw new IOException("a header is too long, so the tar is damaged");
      }
      int read = in.read(into, offset, wanted);
      if (read > 0) {
        int data = read;
        while (data > 0 && into[offset + data - 1] == 0) {
          data--;
        }
        endOfData = data > 0 ? position + data : endOfData;
        position += read;
        endOfRead = position;
      }
      return read;
    }

    @Override
    public long skip(long count) throws IOException {
      // What follows the closing block must be seen, so only a member's bytes are passed over.
      if (position + count > limit - MAX_HEADER_BYTES) {
        return super.skip(count);
      }
      long skipped = in.skip(count);
      position += skipped;
      return skipped;
    }

    /** A block of zeros must follow the last member, and nothing else. */
    void finish(long end) throws IOException {
      transferTo(OutputStream.nullOutputStream());
      if (endOfRead < end + BLOCK) {
        throw new EOFException();
      }
      if (endOfData > end) {
        throw new IOException("data follows a block of zeros, so the tar is damaged");
      }
    }
  }
}
