package dev.waferscreen.ml.pass;

import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.spark.Parcel;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** Gives each die the key of its batch. */
public final class Batches {
  private Batches() {}

  /** Refuses a batching that names a column which the table lacks. */
  public static void check(StructType schema, DieKey key, Batching batching) {
    missingColumn(schema, key, batching)
        .ifPresent(
            name -> {
              throw new InputException(
                  "Cannot find the batch column '"
                      + name
                      + "'."
                      + Names.suggestion(name, List.of(schema.fieldNames())));
            });
  }

  /** A wafer needs no lot, but a batch of lots does. */
  public static Optional<String> missingColumn(StructType schema, DieKey key, Batching batching) {
    boolean byWafer = batching.columns().contains(Batching.WAFER);
    return batching.columns().stream()
        .filter(name -> !(byWafer && name.equals(Batching.LOT)))
        .filter(name -> key.column(schema, name).isEmpty())
        .findFirst();
  }

  /** Adds {@link Dies#BATCH}. Only runs of N dies take a pass. */
  public static Dies assign(Dies dies, Batching batching) {
    return dies.with(
        Dies.BATCH,
        batching.size() > 0 ? runs(dies, batching.size()) : dies.text(batching.columns()));
  }

  /** Sorts the places of the dies to find where each run starts, so that no die has to move. */
  private static Column runs(Dies dies, long size) {
    Column place = place(dies);
    JavaRDD<String> places = dies.table().select(place).as(Encoders.STRING()).javaRDD();
    requireFew((places.count() + size - 1) / size);
    List<String> starts =
        places
            .mapToPair(text -> new Tuple2<>(text, true))
            .sortByKey(Keys.ORDER)
            .keys()
            .zipWithIndex()
            .filter(die -> die._2() % size == 0)
            .keys()
            .collect();
    Broadcast<Parcel<List<String>>> shared = Parcel.broadcast(dies.table(), List.copyOf(starts));
    UDF1<String, String> run =
        text -> {
          int found = Collections.binarySearch(shared.value().get(), text, Keys.ORDER);
          return Integer.toString(found >= 0 ? found + 1 : -found - 1);
        };
    return udf(run, DataTypes.StringType).apply(place);
  }

  /** By lot and wafer, then in test order, else by coordinates and as the table has them. */
  private static Column place(Dies dies) {
    DieKey key = dies.key();
    return key.order().isEmpty()
        ? concat_ws(
            Keys.SEPARATOR,
            dies.text(DieKey.waferAnd(key.coordinates())),
            monotonically_increasing_id().cast("string"))
        : dies.text(DieKey.waferAnd(key.order()));
  }

  public static void requireFew(long batches) {
    Limits.require(
        batches, Limits.BATCHES, "or more batches", "Use larger ones, such as --batch lot.");
  }
}
