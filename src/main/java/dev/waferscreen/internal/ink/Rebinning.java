package dev.waferscreen.internal.ink;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.FileTasks;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.stdf.StdfCopy;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.util.SerializableConfiguration;
import scala.Tuple2;

/**
 * Carries out {@code --rebin}: copies each STDF file, in a task of its own, and gives the flagged
 * dies the new bin in the copy.
 */
public final class Rebinning {
  public static final String FOLDER = "stdf";

  private final Job job;
  private final RawDies dies;
  private final int bin;

  /** Refuses what cannot be copied, before the job's long work. */
  public Rebinning(Job job, PreparedInput prepared, int bin) {
    this.job = job;
    this.dies = prepared.whole();
    this.bin = bin;
    for (RawDies.Origin origin : dies.origins()) {
      if (!origin.file().isBinaryStdf(job.hadoop())) {
        throw Refusal.of(
            "Cannot use --rebin: %s is not binary STDF, so there is nothing to copy. Give the"
                + " tester's own STDF files, or use --ink-maps alone.",
            origin.file().name());
      }
    }
    if (prepared.verdictDoubts().options().dies().retest() == ReadOptions.Retest.FIRST) {
      throw Refusal.of(
          "Cannot use --rebin with --retest first: other programs go by a die's last test, which"
              + " would not be screened.");
    }
    Column inUse =
        col(DieColumn.HARD_BIN.column())
            .equalTo(bin)
            .or(col(DieColumn.SOFT_BIN.column()).equalTo(bin));
    List<Row> using =
        prepared.verdictDoubts().rows().narrowest().where(inUse).select(RawDies.FILE).takeAsList(1);
    if (!using.isEmpty()) {
      throw StdfCopy.inUse(bin, using.get(0).getString(0));
    }
  }

  /** Writes the copies, and says in a few words what was written. */
  public String write(DieTable scored, OutputFolder out) throws IOException {
    List<RawDies.Origin> files = dies.origins();
    Partitioner byFile = new HashPartitioner(files.size());
    JavaPairRDD<Integer, BitSet> flagged =
        flagged(scored).aggregateByKey(new BitSet(), byFile, Rebinning::with, Rebinning::both);
    Broadcast<SerializableConfiguration> hadoop = FileTasks.hadoop(job.spark());
    StdfCopy.Request request = new StdfCopy.Request(bin, Instant.now().getEpochSecond());
    URI scratch = new Path(out.scratch(), FOLDER).toUri();
    List<Tuple2<Integer, JavaSerialized<Source>>> sources = new ArrayList<>();
    for (RawDies.Origin file : files) {
      Source source = new Source(file.file(), file.fingerprint(), request, scratch);
      sources.add(new Tuple2<>(sources.size(), new JavaSerialized<>(source)));
    }
    JavaPairRDD<Integer, Tuple2<String, Integer>> copying =
        JavaSparkContext.fromSparkContext(job.spark().sparkContext())
            .parallelizePairs(sources, 1)
            .leftOuterJoin(flagged, byFile)
            .mapValues(
                file -> file._1().get().copy(file._2().or(new BitSet()), hadoop.value().value()));
    Map<Integer, Tuple2<String, Integer>> copies = InputException.unwrapped(copying::collectAsMap);

    // Each attempt of a task has a file of its own, and only the one that Spark reports is kept.
    FileSystem disk = HadoopPaths.fileSystem(out.content(), job.hadoop());
    disk.mkdirs(out.path(FOLDER));
    List<String> names = names(files.stream().map(origin -> origin.file().unpackedName()).toList());
    long rebinned = 0;
    for (int i = 0; i < files.size(); i++) {
      Tuple2<String, Integer> copy = Objects.requireNonNull(copies.get(i));
      Path target = HadoopPaths.child(out.path(FOLDER), names.get(i));
      HadoopPaths.rename(disk, new Path(new Path(scratch), copy._1()), target);
      rebinned += copy._2();
    }
    return Numbers.format(
        "%s with %s in bin %d",
        Numbers.of(files.size(), "STDF file"), Numbers.of(rebinned, "die"), bin);
  }

  private record Source(InputFile file, String fingerprint, StdfCopy.Request request, URI scratch)
      implements Serializable {
    /** Gives the copy's name in the scratch folder, and how many parts got the bin. */
    Tuple2<String, Integer> copy(BitSet parts, Configuration hadoop) throws IOException {
      Path copy = new Path(new Path(scratch), Long.toString(TaskContext.get().taskAttemptId()));
      try (UnpackedStream in = file.open(hadoop);
          OutputStream out =
              new BufferedOutputStream(
                  HadoopPaths.fileSystem(copy, hadoop).create(copy), 1 << 16)) {
        StdfCopy.write(file.name(), in, parts, request, out);
        if (!in.fingerprint().equals(fingerprint)) {
          throw Refusal.of(
              "Cannot use --rebin: %s has changed since it was screened.", file.name());
        }
      }
      return new Tuple2<>(copy.getName(), parts.cardinality());
    }
  }

  /** For each flagged die that passed, the indexes of the file and part that gave its bin. */
  private JavaPairRDD<Integer, Integer> flagged(DieTable scored) {
    OriginIndex index = new OriginIndex(dies.origins());
    return scored
        .table()
        .where(col(DieTable.PREDICTION).equalTo(1))
        .where(col(DieTable.SUBSET).notEqual(Subset.NOT_MEASURED.code()))
        .where(Verdicts.of(dies).passed().and(functions.not(Verdicts.failedOutright(dies))))
        .select(
            coalesce(dies.optional(RawDies.DECIDING_FILE), col(RawDies.FILE)),
            coalesce(dies.optional(RawDies.DECIDING_ROW), col(RawDies.ROW)))
        .javaRDD()
        .mapToPair(
            die -> new Tuple2<>(index.of(die.getString(0)), Math.toIntExact(die.getLong(1) - 1)));
  }

  private static BitSet with(BitSet parts, int part) {
    parts.set(part);
    return parts;
  }

  private static BitSet both(BitSet parts, BitSet more) {
    parts.or(more);
    return parts;
  }

  /** Plain file names, which differ even on a file system that ignores letter case. */
  private static List<String> names(List<String> given) {
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (String name : given) {
      String plain = name.replaceAll("[\\p{Cc}\\\\:]", "-").replaceFirst("^[._]+|^$", "-");
      String free = plain;
      for (int copy = 2; !taken.add(Names.lower(free)); copy++) {
        free = plain.replaceFirst("(\\.[^.]*)?$", "~" + copy + "$1");
      }
      names.add(free);
    }
    return names;
  }
}
