package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.scan.RepeatedHashes;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import java.util.HashMap;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import scala.Tuple2;

/**
 * The key under which a lot's rows meet the other tests of their die, and only the keys shuffled.
 */
record PartKeys(RawDies lot, ReadOptions.Dies options) {
  private KeyColumns keys() {
    return new KeyColumns(lot.table().schema(), DieKey.of(lot.roles()));
  }

  Column wafer() {
    return keys().wafer();
  }

  /** A column, with the empty text for no value. */
  Column text(String column) {
    return coalesce(lot.optional(column).cast("string"), lit(""));
  }

  private Column hasWafer() {
    return lot.optional(DieColumn.WAFER.column()).isNotNull();
  }

  private Column id() {
    return lot.optional(DieColumn.PART_ID.column()).cast("string");
  }

  /** Without a wafer, an id that the user vouches for is a better name than a place. */
  private Column byPlace() {
    return options.byPartId()
        ? keys().hasPlace().and(hasWafer().or(id().isNull()))
        : keys().hasPlace();
  }

  /** Null for a row with neither a place nor an id. */
  Column die() {
    return when(byPlace(), keys().wafer(keys().key().coordinates()))
        .when(id().isNotNull(), concat_ws(KeyText.SEPARATOR, wafer(), id()));
  }

  /** Whether rows with this row's key are certainly one die. */
  Column isCertain() {
    return options.repeats() == ReadOptions.Repeats.RETESTS
        ? die().isNotNull()
        : when(byPlace(), hasWafer()).otherwise(id().isNotNull().and(lit(options.byPartId())));
  }

  /** A quick look, which shuffles one number a row. Equal numbers of other keys only cost time. */
  boolean mayRepeat() {
    Dataset<Row> hashes =
        lot.described()
            .select(die().as("key"))
            .where("key is not null")
            .select(xxhash64(col("key")));
    return RepeatedHashes.any(hashes);
  }

  /** For each key, its rows in the order of their tests. */
  JavaRDD<List<Part>> parts(List<Integer> sources) {
    OriginIndex index = new OriginIndex(lot.origins());
    Column naming =
        when(functions.not(byPlace()), Part.KeyKind.PART_ID.name())
            .when(hasWafer(), Part.KeyKind.PLACE_ON_WAFER.name())
            .otherwise(Part.KeyKind.PLACE.name());
    JavaRDD<Row> rows =
        lot.described()
            .select(
                die().as("key"),
                col(RawDies.FILE),
                col(RawDies.ROW),
                wafer(),
                naming,
                text(RawDies.STEP),
                coalesce(lot.optional(RawDies.TIME).cast("long"), lit(0L)),
                coalesce(lot.optional(RawDies.REPLACES), lit(0)),
                Verdicts.passed(lot),
                coalesce(id(), lit("")),
                text(RawDies.TEMPERATURE),
                text(RawDies.CONDITION),
                text(RawDies.DEVICE),
                coalesce(lot.optional(RawDies.STEP_PLACE), lit(Integer.MAX_VALUE)))
            .where("key is not null")
            .javaRDD();
    HashMap<String, String> codes = new HashMap<>();
    return rows.mapToPair(
            row -> {
              int file = index.of(row.getString(1));
              Part part =
                  new Part(
                      file,
                      sources.get(file),
                      row.getLong(2),
                      row.getString(3),
                      Part.KeyKind.valueOf(row.getString(4)),
                      codes.computeIfAbsent(row.getString(5), TestSteps::code),
                      row.getLong(6),
                      row.getInt(13),
                      row.getInt(7),
                      Verdict.of(row.getAs(8)),
                      row.getString(9),
                      new RunSetup(row.getString(10), row.getString(11), row.getString(12)));
              return new Tuple2<>(row.getString(0), part);
            })
        .groupByKey(Math.max(rows.getNumPartitions(), rows.context().defaultParallelism()))
        .map(die -> Part.inTime(die._2()));
  }
}
