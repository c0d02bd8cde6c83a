package dev.waferscreen.job;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.WaferLayout;
import dev.waferscreen.io.file.Places;
import dev.waferscreen.io.out.InkMap;
import dev.waferscreen.io.table.Role;
import dev.waferscreen.io.table.Tasks;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Dies;
import java.io.IOException;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.collections4.iterators.PeekingIterator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.util.SerializableConfiguration;

/** Writes an ink map for each wafer, on the executors. */
final class Inking {
  private Inking() {}

  static void check(DieKey key, WaferLayout layout) {
    if (!key.hasCoordinates()) {
      throw new InputException(
          "Cannot write ink maps: the dies have no coordinates. Name them with --x-column and"
              + " --y-column.");
    }
    InkMap.check(layout);
  }

  static void write(
      Job job, Preparation.Prepared prepared, Dies scored, WaferLayout layout, Path folder) {
    if (job.invocation.options().containsKey("where")
        || job.invocation.options().containsKey("before")) {
      job.warn(
          "The ink maps hold only the dies that --where or --before kept. The others show as empty"
              + " places.");
    }
    Column passed = passedTester(job, prepared);
    Column code =
        when(passed.equalTo(false), InkMap.Code.FAILED.name())
            .when(
                col(Dies.PART).equalTo(Part.NOT_MEASURED.code()),
                when(passed, InkMap.Code.UNSCREENED.name()).otherwise(InkMap.Code.UNTESTED.name()))
            .when(col(Dies.PREDICTION).equalTo(1), InkMap.Code.FLAGGED.name())
            .otherwise(InkMap.Code.GOOD.name());
    Broadcast<SerializableConfiguration> hadoop = Tasks.hadoop(job.spark);
    URI place = folder.toUri();
    scored
        .table()
        .select(
            scored.text(DieKey.waferAnd(List.of())).as("key"),
            col(Role.X.column()).cast("double"),
            col(Role.Y.column()).cast("double"),
            code)
        .repartition(col("key"))
        .sortWithinPartitions("key")
        .javaRDD()
        .foreachPartition(dies -> write(dies, layout, new Path(place), hadoop.value().value()));
  }

  /**
   * Null where it is not known. The hard bin says so, and a label of the input's own can only add
   * fails.
   */
  private static Column passedTester(Job job, Preparation.Prepared prepared) {
    Labelling labelling = prepared.labelling();
    boolean own = labelling != null && labelling.table().isEmpty();
    Column byLabel =
        own
            ? when(col(Dies.LABEL).notEqual(Label.UNKNOWN), col(Dies.LABEL).equalTo(Label.GOOD))
            : lit(null).cast("boolean");
    if (!prepared.lot().roles().contains(Role.HARD_BIN)) {
      if (!own) {
        job.warn(
            "The lot has no hard_bin and no label, so the ink maps do not know which dies failed at"
                + " the tester. Merge them with the tester's maps.");
      }
      return byLabel;
    }
    List<String> good =
        labelling != null && own && labelling.column().equals(Role.HARD_BIN.column())
            ? labelling.good()
            : List.of();
    Column bin =
        Labels.codes(
            prepared.lot().table(),
            new Labelling(Role.HARD_BIN.column(), good, List.of(), List.of()),
            job::warn);
    return when(
            bin.notEqual(Label.UNKNOWN), bin.equalTo(Label.GOOD).and(coalesce(byLabel, lit(true))))
        .otherwise(byLabel);
  }

  private static void write(
      Iterator<Row> sorted, WaferLayout layout, Path folder, Configuration hadoop)
      throws IOException {
    FileSystem files = Places.files(folder, hadoop);
    PeekingIterator<Row> dies = new PeekingIterator<>(sorted);
    while (dies.hasNext()) {
      String key = dies.peek().getString(0);
      InkMap map = new InkMap(Keys.values(key).get(0), Keys.values(key).get(1), layout);
      while (dies.hasNext() && dies.peek().getString(0).equals(key)) {
        Row die = dies.next();
        map.add(coordinate(die, 1), coordinate(die, 2), InkMap.Code.valueOf(die.getString(3)));
      }
      Places.writeText(files, new Path(folder, map.fileName()), map.text());
    }
  }

  private static int coordinate(Row die, int column) {
    if (die.isNullAt(column) || die.getDouble(column) != (int) die.getDouble(column)) {
      throw new InputException(
          "Cannot write ink maps: a die of the wafer "
              + Keys.values(die.getString(0))
              + " has the coordinate "
              + die.get(column)
              + ", which is no whole number. Leave such dies out with --where.");
    }
    return (int) die.getDouble(column);
  }
}
