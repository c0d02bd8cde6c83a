package dev.waferscreen.internal.engine.table;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Json;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Stores a test's units and limits, and the wafers' layout, in the metadata of Spark columns, and
 * reads them back. So they travel with a DataFrame and into Parquet files.
 */
public final class ColumnMetadata {
  private ColumnMetadata() {}

  public static StructField of(String name, DataType type) {
    return new StructField(name, type, true, Metadata.empty());
  }

  public static StructField of(TestDefinition test, DataType type) {
    return new StructField(test.name(), type, true, metadata(test));
  }

  public static TestDefinition test(StructField field) {
    return TestDefinition.fromJson(field.name(), Json.parse(field.metadata().json()));
  }

  /** The layout travels as the metadata of the column {@code x}. */
  public static WaferLayout layout(StructField x) {
    return WaferLayout.fromJson(x.metadata().json());
  }

  public static WaferLayout layout(StructType schema) {
    String x = DieColumn.X.column();
    return schema.getFieldIndex(x).isDefined() ? layout(schema.apply(x)) : WaferLayout.UNKNOWN;
  }

  public static Metadata metadata(TestDefinition test) {
    return Metadata.fromJson(test.toJson().toString());
  }

  public static Metadata metadata(WaferLayout layout) {
    return Metadata.fromJson(layout.toJson());
  }
}
