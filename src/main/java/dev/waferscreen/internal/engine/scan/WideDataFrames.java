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

/**
 * Builds a DataFrame with thousands of columns from an RDD. Given the columns one by one, Spark
 * would compile a converter for each, which takes seconds for every 500. So the cells of each type
 * enter Spark as one array, and a projection turns those into columns.
 */
public final class WideDataFrames {
  private WideDataFrames() {}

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
      for (int index = 0; index < type.getValue().size(); index++) {
        int column = type.getValue().get(index);
        columns[column] =
            col(array).getItem(index).as(fields[column].name(), fields[column].metadata());
      }
    }
    int[][] columnsByType =
        byType.values().stream()
            .map(ofType -> ofType.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    return spark
        .createDataFrame(rows.map(cells -> gather(cells, columnsByType)), arrays)
        .select(columns);
  }

  private static Row gather(Object[] cells, int[][] columnsByType) {
    Object[] arrays = new Object[columnsByType.length];
    for (int type = 0; type < columnsByType.length; type++) {
      int[] from = columnsByType[type];
      Object[] array = new Object[from.length];
      Arrays.setAll(array, index -> cells[from[index]]);
      arrays[type] = array;
    }
    return RowFactory.create(arrays);
  }
}
