package dev.waferscreen.internal.engine.scan;

import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.optimizer.BuildRight$;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.LeafExecNode;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SampleExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnaryExecNode;
import org.apache.spark.sql.execution.columnar.CachedRDDBuilder;
import org.apache.spark.sql.execution.columnar.DefaultCachedBatchSerializer;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.joins.BroadcastHashJoinExec;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import scala.Tuple2;
import scala.runtime.BoxedUnit;

/**
 * Gets Spark's columnar batches from below its public API, which spares boxing every value. This is
 * only an optimization, so it gives up on any plan that it does not fully understand, and the
 * caller then reads rows. It calls nothing that returns a Scala {@code Seq}, whose type differs
 * between Scala 2.12 and 2.13.
 */
public final class ColumnarScans {
  /** Set to false in a session to read rows even where columnar batches could be read. */
  public static final String COLUMNAR = "spark.waferscreen.columnar";

  private static final String METADATA = "_metadata";
  private static final String FILE = "file_path";
  private static final String INDEX = "_tmp_metadata_row_index";

  private ColumnarScans() {}

  /** Spark's internal rows, each of which is valid only until the next. */
  public static JavaRDD<InternalRow> rows(Dataset<Row> table) {
    return table.queryExecution().toRdd().toJavaRDD();
  }

  /**
   * Batches with the columns of {@code schema}, and the rows that go with them partition by
   * partition. The origins are null where the two match one to one.
   */
  public record Columnar(
      JavaRDD<ColumnarBatch> batches,
      StructType schema,
      JavaRDD<InternalRow> rows,
      @Nullable OriginColumns origins) {}

  /**
   * Which columns of a batch hold each row's file and its index there. The rows that go with the
   * batch end with the same two.
   */
  public record OriginColumns(int file, int index) implements Serializable {}

  /**
   * The batches of the Parquet files or the cache behind a table, if the {@code values} reach the
   * table unchanged and in order. A scan knows nothing of the filters and joins above it, so with
   * those, each row names its origin.
   *
   * @param perDie the columns of the rows, of which one must read one of the values
   */
  public static Optional<Columnar> columnar(
      Dataset<Row> table, List<Column> values, List<Column> perDie) {
    if (!Boolean.parseBoolean(table.sparkSession().conf().get(COLUMNAR, "true"))) {
      return Optional.empty();
    }
    try {
      Dataset<Row> query = select(table, values);
      SparkPlan plan = query.queryExecution().sparkPlan();
      SparkPlan scan = streamed(plan);
      // A subquery can prune a scan while it runs.
      LogicalPlan optimized = query.queryExecution().optimizedPlan();
      if (scan == null
          || !plan.outputSet().subsetOf(scan.outputSet())
          || optimized.containsPattern(TreePattern.PLAN_EXPRESSION())) {
        return Optional.empty();
      }
      Dataset<Row> rows = select(table, perDie);
      if (keepsEveryRow(plan) && keepsEveryRow(rows.queryExecution().sparkPlan())) {
        return pair(scan, rows, null);
      }
      return scan instanceof FileSourceScanExec files
          ? withOrigins(table, values, perDie, files)
          : Optional.empty();
    } catch (LinkageError | AssertionError | Exception e) {
      // A mistake in the table itself shows again when its rows are read.
      LoggerFactory.getLogger(ColumnarScans.class)
          .warn("Reading rows, because Spark's planner did what we do not know.", e);
      return Optional.empty();
    }
  }

  private static Optional<Columnar> withOrigins(
      Dataset<Row> given, List<Column> values, List<Column> perDie, FileSourceScanExec plain)
      throws ReflectiveOperationException {
    Dataset<Row> table = showingMetadata(given);
    if (List.of(plain.relation().schema().fieldNames()).contains(FILE)
        || table.queryExecution().analyzed().getMetadataAttributeByNameOpt(METADATA).isEmpty()) {
      return Optional.empty();
    }
    Column metadata = table.metadataColumn(METADATA);
    Column[] origin = {metadata.getField(FILE), metadata.getField("row_index")};
    Dataset<Row> withOrigin = select(table, values, origin);
    SparkPlan scan = streamed(withOrigin.queryExecution().sparkPlan());
    // Only the values are compared, since each plan gives the metadata's columns new ids.
    AttributeSet wanted = select(table, values).queryExecution().analyzed().outputSet();
    if (scan == null || !wanted.subsetOf(scan.outputSet()) || !readsOneTable(withOrigin)) {
      return Optional.empty();
    }
    List<String> columns = List.of(scan.schema().fieldNames());
    OriginColumns origins = new OriginColumns(columns.indexOf(FILE), columns.indexOf(INDEX));
    return columns.contains(FILE) && columns.contains(INDEX)
        ? pair(scan, select(table, perDie, origin), origins)
        : Optional.empty();
  }

  /** In a join, the metadata may be that of another table than the values. */
  private static boolean readsOneTable(Dataset<Row> selected) {
    LogicalPlan plan = selected.queryExecution().analyzed();
    return plan.find(
            node -> node instanceof LogicalRelation && plan.references().subsetOf(node.outputSet()))
        .isDefined();
  }

  /** A join on named columns hides the metadata of its inputs. */
  private static Dataset<Row> showingMetadata(Dataset<Row> table)
      throws ReflectiveOperationException {
    LogicalPlan copy = table.queryExecution().analyzed().clone();
    copy.foreach(
        node -> {
          node.unsetTagValue(Project.hiddenOutputTag());
          return BoxedUnit.UNIT;
        });
    return withPlan(table, copy);
  }

  /**
   * A table of the same session with another plan. It takes reflection, because Spark 4 moved the
   * class of a Dataset.
   */
  public static Dataset<Row> withPlan(Dataset<Row> table, LogicalPlan plan)
      throws ReflectiveOperationException {
    Method ofRows =
        table.getClass().getMethod("ofRows", table.sparkSession().getClass(), LogicalPlan.class);
    return ((Dataset<?>) ofRows.invoke(null, table.sparkSession(), plan)).toDF();
  }

  private static Optional<Columnar> pair(
      SparkPlan scan, Dataset<Row> perDie, @Nullable OriginColumns origins) {
    SparkPlan other = streamed(perDie.queryExecution().sparkPlan());
    if (other == null
        || !source(scan).equals(source(other))
        || (origins != null && !List.of(other.schema().fieldNames()).contains(INDEX))) {
      return Optional.empty();
    }
    // Of a table that is joined with itself, the two queries may stream different sides.
    if (origins != null && scan.outputSet().intersect(other.outputSet()).isEmpty()) {
      return Optional.empty();
    }
    SparkPlan wide = scan instanceof FileSourceScanExec files ? withoutFieldLimit(files) : scan;
    // A cache with any text column claims to have no batches, yet gives them for its numbers.
    if (wide instanceof FileSourceScanExec && !wide.supportsColumnar()) {
      return Optional.empty();
    }
    JavaRDD<ColumnarBatch> batches = wide.executeColumnar().toJavaRDD();
    return Optional.of(new Columnar(batches, wide.schema(), rows(perDie), origins))
        .filter(both -> splits(both.batches).equals(splits(both.rows)));
  }

  /**
   * What each partition reads. The two scans are planned one after the other, so they can be split
   * differently if an executor joins in between.
   */
  private static List<String> splits(JavaRDD<?> scan) {
    return scan.partitions().stream()
        .map(
            partition ->
                partition instanceof FilePartition split ? Arrays.toString(split.files()) : "")
        .toList();
  }

  private static Object source(SparkPlan scan) {
    return scan instanceof FileSourceScanExec files
        ? files.relation().location()
        : ((InMemoryTableScanExec) scan).relation().cacheBuilder().cachedColumnBuffers().id();
  }

  private static Dataset<Row> select(Dataset<Row> table, List<Column> columns, Column... more) {
    return table.select(Stream.concat(columns.stream(), Stream.of(more)).toArray(Column[]::new));
  }

  /**
   * The scan that streams through a plan, so that the plan keeps its partitions and their order.
   * Null if there is none that we can read.
   */
  private static @Nullable SparkPlan streamed(SparkPlan plan) {
    if (plan instanceof ProjectExec || plan instanceof FilterExec || plan instanceof SampleExec) {
      return streamed(((UnaryExecNode) plan).child());
    }
    if (plan instanceof BroadcastHashJoinExec join) {
      return streamed(join.buildSide() instanceof BuildRight$ ? join.left() : join.right());
    }
    if (plan instanceof InMemoryTableScanExec scan) {
      // A cache that can drop a partition may compute it anew in another order.
      CachedRDDBuilder cache = scan.relation().cacheBuilder();
      return cache.storageLevel().useDisk()
              && cache.serializer() instanceof DefaultCachedBatchSerializer
          ? scan
          : null;
    }
    // A subclass of the format, such as Delta's, may hide rows or rename columns.
    return plan instanceof FileSourceScanExec scan
            && scan.relation().fileFormat().getClass() == ParquetFileFormat.class
            && scan.relation().bucketSpec().isEmpty()
        ? scan
        : null;
  }

  private static boolean keepsEveryRow(SparkPlan plan) {
    return plan instanceof ProjectExec project
        ? keepsEveryRow(project.child())
        : plan instanceof LeafExecNode;
  }

  /**
   * Spark gives no batches of over 100 columns unless {@code spark.sql.codegen.maxFields} is
   * raised. That slows queries of rows, so it is raised in a session that only this scan uses.
   */
  private static SparkPlan withoutFieldLimit(FileSourceScanExec scan) {
    HadoopFsRelation files = scan.relation();
    SparkSession session = files.sparkSession().newSession();
    SQLConf conf = session.sessionState().conf();
    scala.collection.Iterator<Tuple2<String, String>> settings =
        files.sparkSession().sessionState().conf().getAllConfs().iterator();
    while (settings.hasNext()) {
      Tuple2<String, String> setting = settings.next();
      conf.setConfString(setting._1(), setting._2());
    }
    conf.setConfString("spark.sql.codegen.maxFields", Integer.toString(Integer.MAX_VALUE));
    HadoopFsRelation rebound =
        new HadoopFsRelation(
            files.location(),
            files.partitionSchema(),
            files.dataSchema(),
            files.bucketSpec(),
            files.fileFormat(),
            files.options(),
            session);
    return scan.makeCopy(
        IntStream.range(0, scan.productArity())
            .mapToObj(scan::productElement)
            .map(field -> field instanceof HadoopFsRelation ? rebound : field)
            .toArray());
  }
}
