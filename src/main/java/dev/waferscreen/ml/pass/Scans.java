package dev.waferscreen.ml.pass;

import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * The one class that reaches under Spark's public API, for values without boxing. It calls nothing
 * that returns a Scala {@code Seq}, whose type differs between the Spark lines.
 */
public final class Scans {
  /** Set to false in a session to read rows even where columnar batches could be read. */
  public static final String COLUMNAR = "spark.waferscreen.columnar";

  private Scans() {}

  /** A row is valid only until the next. */
  static JavaRDD<InternalRow> rows(Dataset<Row> table) {
    return table.queryExecution().toRdd().toJavaRDD();
  }

  /** Batches whose columns are in the order of {@code schema}, which need not be the query's. */
  public record Columnar(JavaRDD<ColumnarBatch> batches, StructType schema) {}

  /**
   * The batches of a query that only picks columns of files. A scan ignores the filters above it,
   * so any other query gives nothing and must be read by {@link #rows}.
   *
   * @param beside a query whose rows must come in the same partitions and order as the batches'
   */
  public static Optional<Columnar> columnar(Dataset<Row> query, Dataset<Row> beside) {
    if (!Boolean.parseBoolean(query.sparkSession().conf().get(COLUMNAR, "true"))) {
      return Optional.empty();
    }
    try {
      SparkPlan plan = query.queryExecution().sparkPlan();
      if (plan instanceof ProjectExec project && onlyPicks(project)) {
        plan = project.child();
      }
      SparkPlan other = beside.queryExecution().sparkPlan();
      while (other instanceof ProjectExec project) {
        other = project.child();
      }
      if (plan instanceof FileSourceScanExec scan
          && other instanceof FileSourceScanExec otherScan
          && scan.relation().bucketSpec().isEmpty()
          && scan.relation().location().equals(otherScan.relation().location())) {
        return Optional.of(withoutFieldLimit(scan))
            .filter(SparkPlan::supportsColumnar)
            .map(wide -> new Columnar(wide.executeColumnar().toJavaRDD(), wide.schema()));
      }
    } catch (LinkageError e) {
      LoggerFactory.getLogger(Scans.class)
          .warn("Reading rows, because this Spark's planner is not one we know.", e);
    }
    return Optional.empty();
  }

  /**
   * Spark gives no batches of more than 100 columns, unless a setting that slows rows is raised.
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

  private static boolean onlyPicks(ProjectExec project) {
    scala.collection.Iterator<?> columns =
        ((scala.collection.Iterable<?>) project.productElement(0)).iterator();
    while (columns.hasNext()) {
      if (!(columns.next() instanceof AttributeReference)) {
        return false;
      }
    }
    return true;
  }
}
