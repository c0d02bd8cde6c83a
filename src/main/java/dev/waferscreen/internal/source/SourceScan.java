package dev.waferscreen.internal.source;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.scan.ColumnarScans;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.V1Scan;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Pushes a query's columns and plain comparisons down to the reader's DataFrame. It is a V1 scan,
 * because only that can stand for a whole query, and joining test steps takes a shuffle.
 */
final class SourceScan implements SupportsPushDownRequiredColumns, SupportsPushDownFilters, V1Scan {
  private Dataset<Row> table;
  private final List<Filter> pushed = new ArrayList<>();

  SourceScan(Dataset<Row> table) {
    this.table = table;
  }

  /** Spark applies them all again, so they only save reading. */
  @Override
  public Filter[] pushFilters(Filter[] filters) {
    for (Filter filter : filters) {
      Column condition =
          Stream.of(filter.references()).allMatch(this::isPlain) ? condition(filter) : null;
      if (condition != null) {
        pushed.add(filter);
        table = table.where(condition);
      }
    }
    return filters;
  }

  /** Whether a filter's column is one of numbers or texts, under a name that needs no quotes. */
  private boolean isPlain(String name) {
    return name.matches("\\w+")
        && Stream.of(table.schema().fields())
            .filter(field -> field.name().equals(name))
            .map(StructField::dataType)
            .anyMatch(type -> type instanceof NumericType || type.equals(DataTypes.StringType));
  }

  private static @Nullable Column condition(Filter filter) {
    if (filter instanceof EqualTo is) {
      return col(is.attribute()).equalTo(is.value());
    } else if (filter instanceof In is) {
      return col(is.attribute()).isin(is.values());
    } else if (filter instanceof LessThan is) {
      return col(is.attribute()).lt(is.value());
    } else if (filter instanceof LessThanOrEqual is) {
      return col(is.attribute()).leq(is.value());
    } else if (filter instanceof GreaterThan is) {
      return col(is.attribute()).gt(is.value());
    } else if (filter instanceof GreaterThanOrEqual is) {
      return col(is.attribute()).geq(is.value());
    }
    return null;
  }

  @Override
  public Filter[] pushedFilters() {
    return pushed.toArray(Filter[]::new);
  }

  @Override
  public void pruneColumns(StructType wanted) {
    Stream<Column> columns = Stream.of(wanted.fieldNames()).map(name -> col(Names.quoted(name)));
    table = table.select(columns.toArray(Column[]::new));
  }

  @Override
  public Scan build() {
    return this;
  }

  @Override
  public StructType readSchema() {
    return table.schema();
  }

  // Spark asks for a type that only it can name.
  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <T extends BaseRelation & TableScan> T toV1TableScan(SQLContext context) {
    return (T) new Rows(context, table);
  }

  /** Hands over Spark's InternalRows as they are, which {@code needConversion} allows. */
  private static final class Rows extends BaseRelation implements TableScan {
    private final SQLContext context;
    private final Dataset<Row> table;

    Rows(SQLContext context, Dataset<Row> table) {
      this.context = context;
      this.table = table;
    }

    @Override
    public SQLContext sqlContext() {
      return context;
    }

    @Override
    public StructType schema() {
      return table.schema();
    }

    @Override
    public boolean needConversion() {
      return false;
    }

    @Override
    @SuppressWarnings("unchecked")
    public RDD<Row> buildScan() {
      return (RDD<Row>) (RDD<?>) ColumnarScans.rows(table).rdd();
    }
  }
}
