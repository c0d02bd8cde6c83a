package dev.waferscreen.internal.files;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.Serializable;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A cache of unpacked archives in temporary files, so that the tasks of one process need not each
 * unpack a tar.gz or a 7z up to their member. A copy is deleted soon after its last reader is done.
 * Where the disk has no room for it, each reader unpacks the archive itself.
 */
final class UnpackedCopies {
  private static final int IDLE_SECONDS = 20;

  /** With more copies than this, those that nobody reads are deleted at once. */
  private static final int KEPT = 4;

  private static final Map<Key, Copy> COPIES = new HashMap<>();

  private UnpackedCopies() {}

  /** Identifies one listing of an archive, so that a rewritten archive never meets an old copy. */
  record Key(UUID listing, long size) implements Serializable {}

  /** Reads from the copy, which is made from {@code archive} if there is none yet. */
  static InputStream open(Key key, IOSupplier<InputStream> archive) throws IOException {
    Reader reader = new Reader(acquire(key));
    boolean filled = false;
    try {
      filled = reader.copy.fill(key.size, archive);
    } finally {
      if (!filled) {
        reader.close();
      }
    }
    return filled ? reader : archive.get();
  }

  private static synchronized Copy acquire(Key key) {
    Copy copy = COPIES.computeIfAbsent(key, unused -> new Copy());
    copy.readers++;
    if (COPIES.size() > KEPT) {
      dropIdle(0);
    }
    return copy;
  }

  private static synchronized void release(Copy copy) {
    copy.idleSince = System.nanoTime();
    if (--copy.readers == 0) {
      CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS)
          .execute(() -> dropIdle(IDLE_SECONDS));
    }
  }

  private static synchronized void dropIdle(int seconds) {
    long latest = System.nanoTime() - TimeUnit.SECONDS.toNanos(seconds);
    List<Copy> idle =
        COPIES.values().stream()
            .filter(copy -> copy.readers == 0 && copy.idleSince - latest <= 0)
            .toList();
    COPIES.values().removeAll(idle);
    idle.forEach(Copy::discard);
  }

  private static final class Copy {
    private int readers;
    private long idleSince;
    private boolean tried;
    private @Nullable File path;
    private @Nullable RandomAccessFile file;

    /** Tells whether there is a copy to read. Only the first call tries to make one. */
    synchronized boolean fill(long size, IOSupplier<InputStream> archive) {
      if (!tried && new File(System.getProperty("java.io.tmpdir")).getUsableSpace() / 2 > size) {
        try (InputStream in = new RangeStream(archive.get(), 0, size)) {
          path = Files.createTempFile("waferscreen", ".unpacked").toFile();
          file = new RandomAccessFile(path, "rw");
          // Where the system lets an open file be deleted, not even a killed process leaves it.
          path.delete();
          in.transferTo(Channels.newOutputStream(file.getChannel()));
        } catch (IOException | RuntimeException e) {
          // If the fault is the archive's, the readers meet it again and name it.
          discard();
        }
      }
      tried = true;
      return file != null;
    }

    synchronized int read(long position, byte[] into, int offset, int wanted) throws IOException {
      if (file == null) {
        throw new IOException("it is closed");
      }
      file.seek(position);
      return file.read(into, offset, wanted);
    }

    synchronized void discard() {
      IOUtils.closeStream(file);
      file = null;
      if (path != null) {
        path.delete();
      }
    }
  }

  private static final class Reader extends BlockStream {
    private final Copy copy;
    private long position;
    private boolean closed;

    Reader(Copy copy) {
      super(() -> release(copy));
      this.copy = copy;
    }

    @Override
    protected int readSome(byte[] into, int offset, int wanted) throws IOException {
      int read = copy.read(position, into, offset, wanted);
      position += Math.max(read, 0);
      return read;
    }

    @Override
    public long skip(long count) {
      position += count;
      return count;
    }

    @Override
    public void close() throws IOException {
      if (!closed) {
        closed = true;
        super.close();
      }
    }
  }
}
