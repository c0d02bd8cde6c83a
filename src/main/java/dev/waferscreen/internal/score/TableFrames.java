package dev.waferscreen.internal.score;

import dev.waferscreen.internal.table.Table;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Turns a model's small tables, such as its Cics, into DataFrames. */
public final class TableFrames {
  private TableFrames() {}

  public static Dataset<Row> of(Table table) {
    StructType schema = new StructType();
    for (Table.Field field : table.fields()) {
      DataType type =
          switch (field.kind()) {
            case TEXT -> DataTypes.StringType;
            case COUNT -> DataTypes.LongType;
            case REAL -> DataTypes.DoubleType;
            case FLAG -> DataTypes.BooleanType;
          };
      schema = schema.add(field.name(), type);
    }
    List<Row> rows = table.rows().stream().map(row -> RowFactory.create(row.toArray())).toList();
    return SparkSession.active().createDataFrame(rows, schema);
  }
}
