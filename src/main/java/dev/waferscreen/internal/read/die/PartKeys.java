package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.scan.RepeatedHashes;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import scala.Tuple2;

/** The key under which a row meets the other tests of its die: wafer and place, or else part id. */
record PartKeys(RawDies parts, ReadOptions.Dies options) {
  Column wafer() {
    return parts.keyColumns().wafer();
  }

  private Column hasWafer() {
    return parts.optional(DieColumn.WAFER.column()).isNotNull();
  }

  private Column id() {
    return parts.optional(DieColumn.PART_ID.column()).cast("string");
  }

  /** Without a wafer, an id that the user vouches for is a better key than a place. */
  private Column byPlace() {
    Column hasPlace = parts.keyColumns().hasPlace();
    return options.byPartId() ? hasPlace.and(hasWafer().or(id().isNull())) : hasPlace;
  }

  /** The key, which is null for a row with neither a place nor an id. */
  Column die() {
    KeyColumns keys = parts.keyColumns();
    return when(byPlace(), keys.wafer(keys.key().coordinates()))
        .when(id().isNotNull(), concat_ws(KeyText.SEPARATOR, wafer(), id()));
  }

  /** The name of the key's {@link Part.KeyKind}. */
  Column kind() {
    return when(functions.not(byPlace()), Part.KeyKind.PART_ID.name())
        .when(hasWafer(), Part.KeyKind.PLACE_ON_WAFER.name())
        .otherwise(Part.KeyKind.PLACE.name());
  }

  /** Whether rows with this row's key are certainly one die. */
  Column isCertain() {
    return options.repeats() == ReadOptions.Repeats.RETESTS
        ? die().isNotNull()
        : when(byPlace(), hasWafer()).otherwise(id().isNotNull().and(lit(options.byPartId())));
  }

  /** A quick check that shuffles only hashes. A collision merely costs the full check. */
  boolean mayRepeat() {
    Dataset<Row> keys = parts.narrowest().select(die().as("key")).where("key is not null");
    return RepeatedHashes.any(keys.select(xxhash64(col("key"))));
  }

  /** For each key, its parts in the order in which they were tested. */
  JavaRDD<List<Part>> grouped() {
    List<Column> columns = new ArrayList<>(Part.columns(this));
    int key = columns.size();
    columns.addAll(List.of(die().as("key"), col(RawDies.FILE), parts.text(RawDies.STEP)));
    JavaRDD<Row> rows =
        parts.narrowest().select(columns.toArray(Column[]::new)).where("key is not null").javaRDD();
    OriginIndex index = new OriginIndex(parts.origins());
    List<Integer> sources = parts.sources();
    HashMap<String, String> codes = new HashMap<>();
    return rows.mapToPair(
            row -> {
              int file = index.of(row.getString(key + 1));
              String step = codes.computeIfAbsent(row.getString(key + 2), TestSteps::code);
              return new Tuple2<>(row.getString(key), new Part(file, sources.get(file), step, row));
            })
        .groupByKey(Math.max(rows.getNumPartitions(), rows.context().defaultParallelism()))
        .map(die -> Part.inTestOrder(die._2()));
  }

  /** A column that is a function of each row's source and step, and of one further text. */
  <T> Column lookUp(Column text, DataType type, Function2<Part.SourceStep, String, T> function) {
    OriginIndex index = new OriginIndex(parts.origins());
    List<Integer> sources = parts.sources();
    UDF3<String, String, String, T> byRow =
        (file, step, value) ->
            function.call(
                new Part.SourceStep(sources.get(index.of(file)), TestSteps.code(step)), value);
    return udf(byRow, type).apply(col(RawDies.FILE), parts.text(RawDies.STEP), text);
  }
}
