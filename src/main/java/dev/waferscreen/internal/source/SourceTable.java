package dev.waferscreen.internal.source;

import dev.waferscreen.internal.engine.scan.DataSourcePlans;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * Wraps the DataFrame of the reader as the table of a data source. The reader's warnings go into
 * the metadata column {@code _warnings}, for those who cannot see the driver's log.
 */
record SourceTable(String name, Dataset<Row> wrapped, List<String> warnings)
    implements SupportsRead, SupportsMetadataColumns, DataSourcePlans.Wrapper {
  private static final MetadataColumn WARNINGS =
      new HiddenColumn("_warnings", DataTypes.createArrayType(DataTypes.StringType));

  private record HiddenColumn(String name, DataType dataType) implements MetadataColumn {}

  /** Spark 3.5 has deprecated this, and still asks for it. */
  @Override
  @SuppressWarnings("deprecation")
  public StructType schema() {
    return wrapped.schema();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public MetadataColumn[] metadataColumns() {
    return new MetadataColumn[] {WARNINGS};
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    boolean shadowed = Names.find(WARNINGS.name(), List.of(wrapped.columns())).isPresent();
    Column texts = functions.lit(warnings.toArray(String[]::new)).as(WARNINGS.name());
    return new SourceScan(shadowed ? wrapped : wrapped.select(functions.col("*"), texts));
  }
}
