package dev.waferscreen.io.out;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.table.Columns;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ParquetLots;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.io.table.Role;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Which dies a lot keeps when more are imported. A delivery is one input file, named by when it was
 * tested and by its content, as in {@code t1038817125c1f3ac9e2}.
 */
final class Deliveries {
  static final String COLUMN = "delivery";

  private static final String IS_NEW = Lot.PREFIX + "new";
  private static final String WINNER = Lot.PREFIX + "winner";
  private static final Pattern NAME = Pattern.compile("(t\\d+)c[0-9a-f]+");

  private Deliveries() {}

  /** The dies with their delivery, and their file's name where they have no lot. */
  static Dataset<Row> tagged(Lot lot) {
    Map<String, Lot.Origin> origins = lot.origins();
    Function<String, Lot.Origin> origin =
        (Function<String, Lot.Origin> & Serializable)
            file -> Objects.requireNonNull(origins.get(file));
    UDF1<String, String> stem = file -> origin.apply(file).stem();
    UDF1<String, String> delivery =
        file ->
            String.format(
                Locale.ROOT,
                "t%010dc%s",
                origin.apply(file).testedAt(),
                origin.apply(file).fingerprint());
    if (lot.find(COLUMN).isPresent()) {
      throw new InputException(
          "Cannot import a column named '" + COLUMN + "': rename it, or --exclude it.");
    }
    Column name =
        coalesce(
            lot.roles().contains(Role.LOT) ? col(Role.LOT.column()) : lit(null),
            udf(stem, DataTypes.StringType).apply(col(Lot.FILE)));
    return lot.table()
        .withColumns(
            Map.of(
                Role.LOT.column(),
                name,
                COLUMN,
                udf(delivery, DataTypes.StringType).apply(col(Lot.FILE))))
        .drop(Lot.FILE, Lot.ROW);
  }

  /**
   * A delivery that comes again replaces itself. A die with a wafer and coordinates is taken from
   * the delivery that was tested last (or first), and of equals from the new one. Other dies add
   * up.
   */
  static Dataset<Row> merge(
      SparkSession spark,
      List<Source> old,
      List<Source> fresh,
      ReadOptions.Retest retest,
      Consumer<String> warnings) {
    Set<String> again = fresh.stream().map(Deliveries::key).collect(Collectors.toSet());
    List<Source> kept = old.stream().filter(file -> !again.contains(key(file))).toList();
    List<Lot> lots =
        Stream.of(kept, fresh)
            .filter(files -> !files.isEmpty())
            .map(files -> read(spark, files, warnings))
            .collect(Collectors.toCollection(ArrayList::new));
    for (int i = 0; i < lots.size(); i++) {
      lots.set(i, lots.get(i).on(lots.get(i).table().withColumn(IS_NEW, lit(i))));
    }
    Lot all = Columns.union(lots, List.of("the table", "the new input"));
    if (kept.isEmpty()) {
      return all.table().drop(IS_NEW);
    }
    Column[] key =
        Stream.of(Role.LOT, Role.WAFER, Role.X, Role.Y)
            .map(role -> all.roles().contains(role) ? col(role.column()) : lit(null).cast("string"))
            .toArray(Column[]::new);
    Column placed = Stream.of(key).map(Column::isNotNull).reduce(Column::and).orElseThrow();
    if (all.table()
            .where(functions.not(placed))
            .groupBy(Role.LOT.column())
            .agg(functions.countDistinct(IS_NEW).as("sides"))
            .where(col("sides").gt(1))
            .takeAsList(1)
            .size()
        > 0) {
      warnings.accept(
          "Dies without a wafer and coordinates were added to a lot that has such dies from other"
              + " files. If they are the same dies, they are now in the table twice.");
    }
    Column tested = functions.struct(functions.substring_index(col(COLUMN), "c", 1), col(IS_NEW));
    WindowSpec die = Window.partitionBy(key);
    Column winner =
        retest == ReadOptions.Retest.LAST
            ? functions.max(tested).over(die)
            : functions.min(tested).over(die);
    return all.table()
        .where(placed)
        .withColumn(WINNER, winner)
        .where(col(WINNER).equalTo(tested))
        .drop(WINNER)
        .union(all.table().where(functions.not(placed)))
        .drop(IS_NEW);
  }

  private static String key(Source file) {
    return file.path().getParent().getName() + "/" + delivery(file.path().getName());
  }

  private static String delivery(String fileName) {
    Matcher name = NAME.matcher(fileName);
    return name.lookingAt() ? name.group() : "t0000000000c0";
  }

  private static Lot read(SparkSession spark, List<Source> files, Consumer<String> warnings) {
    Lot lot = ParquetLots.read(spark, files, ReadOptions.parse(Map.of()), warnings);
    UDF1<String, String> delivery = path -> delivery(path.substring(path.lastIndexOf('/') + 1));
    return lot.on(
        lot.table()
            .withColumn(
                COLUMN, udf(delivery, DataTypes.StringType).apply(functions.input_file_name()))
            .drop(Lot.FILE, Lot.ROW));
  }
}
