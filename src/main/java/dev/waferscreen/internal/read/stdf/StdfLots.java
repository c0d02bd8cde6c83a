package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.FileTasks;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.scan.WideDataFrames;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.DuplicateFiles;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Reads STDF and ATDF files as one lot. A file's tests, wafers and bins are known only at its end.
 * So one task parses each file, once, and keeps its parts on the executor's disk. The driver then
 * makes the columns from the files' summaries, and later passes turn the stored parts into rows.
 */
public final class StdfLots {
  /** How many results are serialized together. */
  private static final int CHUNK_VALUES = 1 << 16;

  /** The memory that a part takes besides its results, counted in results. */
  private static final int PART_OVERHEAD = 32;

  private StdfLots() {}

  /** Some parts from one file. The last chunk of a file carries its summary. */
  record Chunk(String file, List<TestedPart> parts, @Nullable StdfFileSummary summary)
      implements Serializable {}

  public static RawDies read(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    boolean partial = options.allowPartial();
    JavaRDD<Chunk> chunks =
        FileTasks.stream(spark, sources, (file, hadoop) -> chunks(file, file.open(hadoop), partial))
            .persist(StorageLevel.DISK_ONLY())
            .map(JavaSerialized::get);
    JavaRDD<JavaSerialized<StdfFileSummary>> ends =
        chunks.flatMap(
            chunk -> Stream.ofNullable(chunk.summary).map(JavaSerialized::new).iterator());
    List<StdfFileSummary> files = new ArrayList<>();
    DuplicateFiles copies = new DuplicateFiles(warnings);
    for (JavaSerialized<StdfFileSummary> end : InputException.unwrapped(ends::collect)) {
      StdfFileSummary file = end.get();
      if (copies.add(file.source(), file.fingerprint())) {
        file.warnings().forEach(warnings::add);
        files.add(file);
      }
    }
    StdfColumns columns = new StdfColumns(files, options, warnings);
    PassInput.Shared<Map<String, PartRows>> shared =
        new BroadcastValue<>(spark.sparkContext(), columns.rowsByFile);
    int tests = columns.tests.size();
    JavaRDD<Object[]> wide = chunks.flatMap(chunk -> rows(chunk, shared.get(), tests));
    JavaRDD<Object[]> narrow = chunks.flatMap(chunk -> rows(chunk, shared.get(), 0));
    Dataset<Row> table = WideDataFrames.of(spark, wide, PartRows.schema(columns, columns.tests));
    Dataset<Row> withoutTests =
        WideDataFrames.of(spark, narrow, PartRows.schema(columns, List.of()));
    Set<DieColumn> roles = EnumSet.of(DieColumn.TESTER_VERDICT);
    roles.addAll(PartRows.LEADING);
    return new RawDies(table, roles, columns.spellings, columns.origins, withoutTests);
  }

  private static Iterator<JavaSerialized<Chunk>> chunks(
      InputFile source, UnpackedStream in, boolean allowPartial) {
    StdfReader reader = new StdfReader(source, FileTasks.closedWithTask(in), allowPartial);
    String file = source.name();
    UnaryOperator<Chunk> next = last -> last.summary == null ? chunk(file, reader) : null;
    return Stream.iterate(chunk(file, reader), Objects::nonNull, next)
        .map(JavaSerialized::new)
        .iterator();
  }

  private static Chunk chunk(String file, StdfReader reader) {
    List<TestedPart> parts = new ArrayList<>();
    int values = 0;
    while (values < CHUNK_VALUES) {
      TestedPart part = reader.next();
      if (part == null) {
        return new Chunk(file, parts, reader.summary());
      }
      parts.add(part);
      values += PART_OVERHEAD + part.values().length;
    }
    return new Chunk(file, parts, null);
  }

  /** A file that is a copy of another has no rows. */
  private static Iterator<Object[]> rows(Chunk chunk, Map<String, PartRows> files, int tests) {
    PartRows rows = files.get(chunk.file);
    return rows == null
        ? Collections.emptyIterator()
        : chunk.parts.stream().map(part -> rows.row(part, tests)).iterator();
  }
}
