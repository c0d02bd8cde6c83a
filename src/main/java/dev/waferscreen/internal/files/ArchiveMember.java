package dev.waferscreen.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A file in an archive, with all that a task needs to open it without a new listing. */
public sealed interface ArchiveMember extends Serializable permits ZipMember, RangeMember {
  /** The most members that one archive may hold, counting the archives inside it. */
  int MAX_COUNT = 100_000;

  /** Its path in the archive, with slashes. */
  String path();

  /** Its bytes as they were put into the archive, which may be packed themselves. */
  InputStream open(InputFile archive, Configuration hadoop) throws IOException;
}
