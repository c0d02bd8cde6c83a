package dev.waferscreen.io.stdf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Streams;
import dev.waferscreen.core.WaferLayout;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.table.Columns;
import dev.waferscreen.io.table.Copies;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.io.table.Role;
import dev.waferscreen.io.table.Tasks;
import dev.waferscreen.io.table.WideFrames;
import dev.waferscreen.spark.Parcel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * STDF files as a lot. Each is parsed once, by one task, and its parts wait on that executor's
 * disk.
 */
public final class StdfLots {
  /** Values that travel together. */
  private static final int CHUNK = 1 << 16;

  private static final int DESCRIBED = 8;

  private StdfLots() {}

  /** Some parts of a file, and with the last of them its survey. */
  record Chunk(int file, List<TestedPart> parts, @Nullable Survey survey) implements Serializable {}

  /**
   * A file as the executors need it.
   *
   * @param columns the lot's test for each of the file's
   * @param isCopy whether an earlier file has the same content
   */
  @SuppressWarnings("ArrayRecordComponent")
  record FileMap(String name, List<Survey.Run> runs, int[] columns, boolean isCopy)
      implements Serializable {}

  public static Lot read(
      SparkSession spark,
      List<Source> sources,
      ReadOptions.Stdf options,
      Consumer<String> warnings) {
    JavaRDD<Chunk> chunks =
        Tasks.stream(
                spark,
                sources,
                (source, hadoop) ->
                    chunks(
                        new StdfReader(source, Tasks.closedWithTask(source.open(hadoop)), options)))
            .persist(StorageLevel.DISK_ONLY())
            .map(Parcel::get);
    LotTests tests = new LotTests();
    List<Survey> surveys =
        InputException.unwrapped(
                () ->
                    chunks
                        .flatMap(
                            chunk -> Stream.ofNullable(chunk.survey).map(Parcel::new).iterator())
                        .collect())
            .stream()
            .map(Parcel::get)
            .toList();
    surveys.forEach(tests::learnNames);
    List<FileMap> files = new ArrayList<>();
    Copies copies = new Copies(warnings);
    for (int i = 0; i < sources.size(); i++) {
      Survey survey = surveys.get(i);
      survey.warnings().forEach(warnings);
      boolean isCopy =
          !copies.add(
              sources.get(i),
              survey.fingerprint(),
              survey.runs().isEmpty() ? 0 : survey.runs().get(0).startTime());
      files.add(new FileMap(sources.get(i).name(), survey.runs(), tests.add(survey), isCopy));
    }
    Broadcast<Parcel<List<FileMap>>> shared =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(new Parcel<>(files));
    StructType schema =
        schema(
            tests.fields(),
            surveys.stream().map(Survey::layout).reduce(WaferLayout::agreed).orElseThrow());
    int width = schema.size();
    JavaPairRDD<Integer, Integer> replaced = Retests.replaced(chunks, shared, options.retest());
    Retests.warnIfMost(replaced, surveys.stream().mapToLong(Survey::parts).sum(), warnings);
    JavaRDD<Object[]> rows =
        chunks.zipPartitions(
            replaced,
            (some, ordinals) -> {
              BitSet dropped = new BitSet();
              ordinals.forEachRemaining(ordinal -> dropped.set(ordinal._2()));
              return Streams.lazily(
                  some, next -> rows(next.next(), shared.value().get(), dropped, width));
            });
    return new Lot(
        WideFrames.of(spark, rows, schema),
        EnumSet.range(Role.LOT, Role.SOFT_BIN),
        Map.of(),
        tests.absent(),
        copies.origins());
  }

  private static Iterator<Parcel<Chunk>> chunks(StdfReader reader) {
    int file = TaskContext.getPartitionId();
    return Stream.iterate(
            chunk(file, reader),
            Objects::nonNull,
            last -> last.survey == null ? chunk(file, reader) : null)
        .map(Parcel::new)
        .iterator();
  }

  private static Chunk chunk(int file, StdfReader reader) {
    List<TestedPart> parts = new ArrayList<>();
    int values = 0;
    while (values < CHUNK) {
      TestedPart part = reader.next();
      if (part == null) {
        return new Chunk(file, parts, reader.survey());
      }
      parts.add(part);
      values += 4 * DESCRIBED + part.values().length;
    }
    return new Chunk(file, parts, null);
  }

  private static StructType schema(List<StructField> tests, WaferLayout layout) {
    List<StructField> fields = new ArrayList<>();
    for (Role role : EnumSet.range(Role.LOT, Role.SOFT_BIN)) {
      boolean text = role == Role.LOT || role == Role.WAFER || role == Role.PART_ID;
      fields.add(
          new StructField(
              role.column(),
              text ? DataTypes.StringType : DataTypes.IntegerType,
              true,
              Columns.metadata(role == Role.X ? layout : WaferLayout.UNKNOWN)));
    }
    fields.addAll(tests);
    fields.addAll(
        List.of(
            Columns.field(Lot.FILE, DataTypes.StringType),
            Columns.field(Lot.ROW, DataTypes.LongType)));
    return new StructType(fields.toArray(StructField[]::new));
  }

  private static List<Object[]> rows(Chunk chunk, List<FileMap> files, BitSet dropped, int width) {
    FileMap file = files.get(chunk.file);
    return chunk.parts.stream()
        .filter(part -> !file.isCopy && !dropped.get(part.ordinal()))
        .map(part -> row(part, file, width))
        .toList();
  }

  private static Object[] row(TestedPart part, FileMap file, int width) {
    Survey.Run run = file.runs.get(part.run());
    boolean placed = run.placed() && part.hasCoordinates();
    Object[] cells =
        Arrays.copyOf(
            new Object[] {
              run.lot(),
              run.wafer().isEmpty() ? null : run.wafer(),
              placed ? part.x() : null,
              placed ? part.y() : null,
              part.id().isEmpty() ? null : part.id(),
              part.site(),
              bin(part.hardBin()),
              bin(part.softBin())
            },
            width);
    float[] values = part.values();
    for (int test = 0; test < values.length; test++) {
      if (Float.isFinite(values[test])) {
        cells[DESCRIBED + file.columns[test]] = values[test];
      }
    }
    cells[width - 2] = file.name;
    cells[width - 1] = part.ordinal() + 1L;
    return cells;
  }

  private static @Nullable Integer bin(int bin) {
    return bin == TestedPart.NO_BIN ? null : bin;
  }
}
