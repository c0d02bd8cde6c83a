package dev.waferscreen.internal.engine.scan;

import static org.apache.spark.sql.functions.col;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Makes a DataFrame of rows with very many cells. */
public final class WideFrames {
  private WideFrames() {}

  /**
   * The cells of each type enter Spark as one array, and become columns there. Given column by
   * column, Spark would compile a converter for each, which takes seconds for every 500.
   */
  public static Dataset<Row> of(SparkSession spark, JavaRDD<Object[]> rows, StructType schema) {
    StructField[] fields = schema.fields();
    Map<DataType, List<Integer>> byType =
        IntStream.range(0, fields.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> fields[i].dataType(), LinkedHashMap::new, Collectors.toList()));
    StructType arrays = new StructType();
    Column[] columns = new Column[fields.length];
    for (Map.Entry<DataType, List<Integer>> type : byType.entrySet()) {
      String array = "cells" + arrays.size();
      arrays = arrays.add(array, DataTypes.createArrayType(type.getKey()), false);
      for (int item = 0; item < type.getValue().size(); item++) {
        int column = type.getValue().get(item);
        columns[column] =
            col(array).getItem(item).as(fields[column].name(), fields[column].metadata());
      }
    }
    int[][] places =
        byType.values().stream()
            .map(some -> some.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    return spark.createDataFrame(rows.map(cells -> gather(cells, places)), arrays).select(columns);
  }

  private static Row gather(Object[] cells, int[][] places) {
    Object[] arrays = new Object[places.length];
    for (int type = 0; type < places.length; type++) {
      int[] from = places[type];
      Object[] array = new Object[from.length];
      Arrays.setAll(array, item -> cells[from[item]]);
      arrays[type] = array;
    }
    return RowFactory.create(arrays);
  }
}
