package dev.waferscreen.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.UUID;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A file in a tar or a 7z, which is a range of the bytes that the archive unpacks to. The members
 * share one unpacked {@code copy}. Without it, each unpacks the archive itself.
 */
record RangeMember(
    String path, FileKind archiveKind, long offset, long size, UnpackedCopies.@Nullable Key copy)
    implements ArchiveMember {
  /**
   * Without a copy, each member unpacks all that lies before it. So the members share one if that
   * would add up to more than twice the {@code total} size.
   */
  static List<RangeMember> sharingCopy(List<RangeMember> members, long total) {
    if (members.stream().mapToLong(RangeMember::offset).sum() <= 2 * total) {
      return members;
    }
    UnpackedCopies.Key copy = new UnpackedCopies.Key(UUID.randomUUID(), total);
    return members.stream()
        .map(old -> new RangeMember(old.path, old.archiveKind, old.offset, old.size, copy))
        .toList();
  }

  @Override
  public InputStream open(InputFile archive, Configuration hadoop) throws IOException {
    IOSupplier<InputStream> all =
        () ->
            archiveKind == FileKind.TAR
                ? archive.unpacked(hadoop)
                : SevenZipStream.open(archive, hadoop);
    return new RangeStream(copy == null ? all.get() : UnpackedCopies.open(copy, all), offset, size);
  }
}
