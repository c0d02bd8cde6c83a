package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.FileTasks;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.scan.WideFrames;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.DuplicateFiles;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * STDF files as a lot. Each is parsed once, by one task, and its parts wait on that executor's
 * disk.
 */
public final class StdfLots {
  /** Values that travel together. */
  private static final int CHUNK = 1 << 16;

  /** What a part costs besides its results, in values. */
  private static final int PART = 32;

  private StdfLots() {}

  /** Some parts of a file, and with the last of them its summary. */
  record Chunk(String file, List<TestedPart> parts, @Nullable StdfFileSummary summary)
      implements Serializable {}

  public static RawDies read(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    ReadOptions.Stdf stdf = options.stdf();
    JavaRDD<Chunk> chunks =
        FileTasks.stream(
                spark,
                sources,
                (file, hadoop) ->
                    chunks(
                        file.name(),
                        new StdfReader(file, FileTasks.closedWithTask(file.open(hadoop)), stdf)))
            .persist(StorageLevel.DISK_ONLY())
            .map(JavaSerialized::get);
    JavaRDD<JavaSerialized<StdfFileSummary>> ends =
        chunks.flatMap(
            chunk -> Stream.ofNullable(chunk.summary).map(JavaSerialized::new).iterator());
    List<JavaSerialized<StdfFileSummary>> summaries = InputException.unwrapped(ends::collect);
    Map<InputFile, StdfFileSummary> files = new LinkedHashMap<>();
    DuplicateFiles copies = new DuplicateFiles(warnings);
    for (int i = 0; i < sources.size(); i++) {
      StdfFileSummary summary = summaries.get(i).get();
      if (copies.add(sources.get(i), summary.fingerprint())) {
        summary.warnings().forEach(warnings::add);
        files.put(sources.get(i), summary);
      }
    }
    StdfLayout layout = new StdfLayout(files, options, warnings);
    PassInput.Shared<Map<String, PartRows>> shared =
        new BroadcastValue<>(spark.sparkContext(), layout.rows);
    Function<List<TestDefinition>, Dataset<Row>> table =
        tests -> {
          int width = tests.size();
          return WideFrames.of(
              spark,
              chunks.flatMap(chunk -> rows(chunk, shared.get(), width)),
              layout.schema(tests));
        };
    Set<DieColumn> roles = EnumSet.of(DieColumn.TESTER_VERDICT);
    roles.addAll(PartRows.LEADING);
    return new RawDies(
        table.apply(layout.tests), roles, layout.spellings, layout.origins, table.apply(List.of()));
  }

  private static Iterator<JavaSerialized<Chunk>> chunks(String file, StdfReader reader) {
    return Stream.iterate(
            chunk(file, reader),
            Objects::nonNull,
            last -> last.summary == null ? chunk(file, reader) : null)
        .map(JavaSerialized::new)
        .iterator();
  }

  private static Chunk chunk(String file, StdfReader reader) {
    List<TestedPart> parts = new ArrayList<>();
    int values = 0;
    while (values < CHUNK) {
      TestedPart part = reader.next();
      if (part == null) {
        return new Chunk(file, parts, reader.survey());
      }
      parts.add(part);
      values += PART + part.values().length;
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
