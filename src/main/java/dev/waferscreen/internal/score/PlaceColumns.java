package dev.waferscreen.internal.score;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.ExtendedTests;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.engine.table.UnfilteredDies;
import dev.waferscreen.internal.engine.wafer.PlacedDies;
import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.stats.Neighbourhood;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * Computes the {@link PlaceTest}s that a joint model reads: a die's coordinates, and what its
 * neighbours are like. Neighbours are taken from the unfiltered dies, so a filter cannot change a
 * die's score.
 */
public final class PlaceColumns {
  private static final String WAFER = DieTable.PREFIX + "near_wafer";
  private static final String X = DieTable.PREFIX + "near_x";
  private static final String Y = DieTable.PREFIX + "near_y";
  private static final String AROUND = DieTable.PREFIX + "around";

  private PlaceColumns() {}

  /** Refuses a table without coordinates, if the model reads any. */
  public static void check(DieKey key, List<PlaceTest> placeTests) {
    if (!placeTests.isEmpty() && !key.hasCoordinates()) {
      throw Refusal.of(
          "Cannot score dies without coordinates: the model reads %s. Name the x and y columns, or"
              + " fit a model that uses no places.",
          Names.list(placeTests.stream().map(PlaceTest::name).toList()));
    }
  }

  /**
   * Whether most defective training dies passed the tester. Otherwise the labels are the tester's
   * own fails, and a count of failed neighbours would leak them.
   */
  public static boolean hasVerdictsBesideLabels(DieTable split) {
    Column passed = split.unfiltered().passed();
    if (passed == null) {
      return false;
    }
    Column defective =
        DieTable.isIn(Set.of(Subset.TRAIN)).and(col(DieTable.LABEL).equalTo(Label.DEFECTIVE));
    Row share = split.table().where(defective).agg(functions.avg(passed.cast("int"))).first();
    return !share.isNullAt(0) && share.getDouble(0) > 0.5;
  }

  /**
   * Warns of measured dies that lack a value for one of the place tests, and so score too low. The
   * table must come from {@link #add}.
   */
  public static void warn(DieTable split, List<PlaceTest> placeTests, Warnings warnings) {
    if (placeTests.isEmpty()) {
      return;
    }
    Column lacking = functions.not(split.keys().hasPlace());
    for (PlaceTest placeTest : placeTests) {
      Column unknown = functions.isnan(value(split, placeTest.name()));
      lacking =
          lacking.or(
              placeTest.test().isEmpty()
                  ? unknown
                  : unknown.and(split.tests().hasAny(List.of(placeTest.test()))));
    }
    long dies =
        split
            .table()
            .where(lacking.and(col(DieTable.SUBSET).notEqual(Subset.NOT_MEASURED.code())))
            .count();
    if (dies > 0) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "The model reads places, and %s no coordinates or too few neighbours. Such a die scores"
              + " too low. Score whole wafers, or fit with --use-places false.",
          Numbers.of(dies, "die") + (dies == 1 ? " has" : " have"));
    }
  }

  /** The same dies, whose tests then include the place tests. */
  public static DieTable add(DieTable dies, List<PlaceTest> placeTests) {
    if (placeTests.isEmpty()) {
      return dies;
    }
    check(dies.key(), placeTests);
    List<PlaceTest> around = placeTests.stream().filter(PlaceTest::needsWafer).toList();
    Map<String, Column> values = new HashMap<>();
    for (PlaceTest placeTest : placeTests) {
      Column joined = col(AROUND).getItem(around.indexOf(placeTest));
      values.put(
          placeTest.name(),
          switch (placeTest.kind()) {
            case X -> dies.keys().place(DieColumn.X);
            case Y -> dies.keys().place(DieColumn.Y);
            case FAILED_NEIGHBOURS -> joined;
            case RESIDUAL -> value(dies, placeTest.test()).minus(joined);
          });
    }
    return dies.withTable(around.isEmpty() ? dies.table() : joined(dies, around))
        .withTests(new ExtendedTests(dies.tests(), values));
  }

  private static Column value(DieTable dies, String test) {
    return dies.tests().values(List.of(test)).getItem(0);
  }

  /** Gathers each wafer, works out every die's neighbours, and joins the result back by place. */
  private static Dataset<Row> joined(DieTable dies, List<PlaceTest> placeTests) {
    if (dies.table().isStreaming()) {
      throw Refusal.of(
          "Cannot score a stream with this model: %s needs all dies of a wafer at once. Score whole"
              + " wafers in foreachBatch, or fit with usePlaces false.",
          placeTests.get(0).name());
    }
    UnfilteredDies all = dies.unfiltered();
    if (all.passed() == null
        && placeTests.stream().anyMatch(test -> test.kind() == PlaceTest.Kind.FAILED_NEIGHBOURS)) {
      throw Refusal.of(
          "Cannot score dies without the tester's verdicts: the model reads which neighbours"
              + " failed. Give the hard_bin column, or fit a model that uses no places.");
    }
    KeyColumns keys = dies.keys();
    Column x = keys.place(DieColumn.X);
    Column y = keys.place(DieColumn.Y);
    List<Column> tests =
        placeTests.stream()
            .map(PlaceTest::test)
            .filter(test -> !test.isEmpty())
            .map(test -> value(dies, test))
            .toList();
    JavaRDD<Row> rows =
        PlacedDies.of(all.table(), keys, all.verdicts(), lit(""), tests)
            .wafers(0)
            .flatMap(wafer -> around(wafer, placeTests).iterator());
    StructType schema =
        StructType.fromDDL(
            WAFER + " string, " + X + " double, " + Y + " double, " + AROUND + " array<double>");
    Column same = keys.wafer().equalTo(col(WAFER)).and(x.equalTo(col(X))).and(y.equalTo(col(Y)));
    return dies.table()
        .join(dies.table().sparkSession().createDataFrame(rows, schema), same, "left");
  }

  /** A row for each place of a wafer, with what the neighbours there give for each place test. */
  private static List<Row> around(WholeWafer wafer, List<PlaceTest> placeTests) {
    double[] x = wafer.attribute(Attribute.X);
    double[] y = wafer.attribute(Attribute.Y);
    Neighbourhood near = new Neighbourhood(x, y);
    List<double[]> values = new ArrayList<>();
    int test = 0;
    for (PlaceTest placeTest : placeTests) {
      values.add(
          placeTest.test().isEmpty()
              ? near.shares(wafer.attribute(Attribute.FAILED), 1)
              : near.medians(wafer.values(test++)));
    }
    Map<List<Double>, Row> rows = new HashMap<>();
    for (int die : wafer.placed()) {
      // Adding zero makes -0.0 the same place as 0.0.
      List<Double> place = List.of(x[die] + 0.0, y[die] + 0.0);
      double[] own = values.stream().mapToDouble(all -> all[die]).toArray();
      rows.put(place, RowFactory.create(wafer.name(), place.get(0), place.get(1), own));
    }
    return List.copyOf(rows.values());
  }
}
