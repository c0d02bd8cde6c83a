package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.concat_ws;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.engine.scan.ColumnarScans;
import dev.waferscreen.internal.engine.scan.DataSourcePlans;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionWithRandomSeed;
import org.apache.spark.sql.catalyst.expressions.InputFileName;
import org.apache.spark.sql.catalyst.expressions.MonotonicallyIncreasingID;
import org.apache.spark.sql.catalyst.expressions.NTile;
import org.apache.spark.sql.catalyst.expressions.Nondeterministic;
import org.apache.spark.sql.catalyst.expressions.OffsetWindowFunction;
import org.apache.spark.sql.catalyst.expressions.RowNumber;
import org.apache.spark.sql.catalyst.expressions.SparkPartitionID;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AnyValue;
import org.apache.spark.sql.catalyst.expressions.aggregate.Collect;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Last;
import org.apache.spark.sql.catalyst.plans.logical.Deduplicate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.GlobalLimit;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Offset;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Range;
import org.apache.spark.sql.catalyst.plans.logical.ResolvedHint;
import org.apache.spark.sql.catalyst.plans.logical.Sample;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.LogicalRDD$;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.PartitioningAwareFileIndex;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/**
 * Makes every pass over a table see the same rows. Spark plans each pass anew, and splits a scan by
 * the cores that it has at that moment. There are three cases:
 *
 * <ul>
 *   <li>Most tables are deterministic, and stay as they are.
 *   <li>Where a value depends on a row's position in its partition, as {@code rand()} does, the
 *       table is planned only once.
 *   <li>A table that could differ even then, such as a {@code limit} after a shuffle, is computed
 *       once into a local checkpoint. Unlike a cache, that is never computed anew, so a job that
 *       loses a partition of it fails.
 * </ul>
 */
public final class DeterministicTables {
  private static final String METADATA = "_metadata";

  private DeterministicTables() {}

  /** The table, with the same rows in every pass. */
  public static Dataset<Row> withSameRows(Dataset<Row> table) {
    return stable(table, false);
  }

  /** The table with a working column that gives each row its own number, the same in every pass. */
  public static Dataset<Row> numbered(Dataset<Row> table, String column) {
    return stable(table.withColumn(column, functions.monotonically_increasing_id()), true);
  }

  /**
   * Each row's file and its index there, if the table only filters and projects Parquet files. That
   * orders the rows in one way, whereas Spark's own order depends on the sizes of its splits.
   */
  static Optional<Column> originInFiles(Dataset<Row> table) {
    LogicalPlan plan = table.queryExecution().analyzed();
    if (varies(plan)
        || !isOrdered(plan)
        || plan.find(node -> node instanceof Sort || node instanceof Union).isDefined()
        || plan.getMetadataAttributeByNameOpt(METADATA).isEmpty()) {
      return Optional.empty();
    }
    Column metadata = table.metadataColumn(METADATA);
    boolean indexed =
        table.select(metadata).schema().fields()[0].dataType() instanceof StructType fields
            && fields.getFieldIndex("row_index").isDefined();
    return indexed
        ? Optional.of(
            concat_ws(
                KeyText.SEPARATOR, metadata.getField("file_path"), metadata.getField("row_index")))
        : Optional.empty();
  }

  private static Dataset<Row> stable(Dataset<Row> given, boolean numbered) {
    try {
      if (given.isStreaming()) {
        return given;
      }
      Dataset<Row> table = DataSourcePlans.unwrapped(given);
      LogicalPlan plan = table.queryExecution().analyzed();
      if (!varies(plan) && (!numbered || isOrdered(plan))) {
        LogicalPlan outsideCaches = table.queryExecution().withCachedData();
        boolean orderMatters =
            numbered || outsideCaches.find(DeterministicTables::dependsOnOrder).isDefined();
        return orderMatters ? plannedOnce(table) : table;
      }
    } catch (LinkageError | ReflectiveOperationException e) {
      LoggerFactory.getLogger(DeterministicTables.class)
          .warn("Keeping a copy of the table, because this Spark's planner is not one we know.", e);
    }
    return JobDescription.during(
        given.sparkSession(),
        "Keeping a table that could differ between passes",
        () -> InputException.unwrapped(() -> given.localCheckpoint()));
  }

  /**
   * Fixes the table's partitions as a checkpoint does, but stores nothing: each pass computes them
   * again, with all columns. It takes reflection, because Spark 4 moved the class of a Dataset.
   */
  private static Dataset<Row> plannedOnce(Dataset<Row> table) throws ReflectiveOperationException {
    Object rows =
        LogicalRDD$.class
            .getMethod("fromDataset", RDD.class, table.getClass(), boolean.class)
            .invoke(LogicalRDD$.MODULE$, table.queryExecution().toRdd(), table, false);
    return ColumnarScans.withPlan(table, (LogicalPlan) rows);
  }

  private static boolean varies(LogicalPlan plan) {
    return plan.find(DeterministicTables::variesItself).isDefined();
  }

  private static boolean variesItself(LogicalPlan node) {
    if (node instanceof GlobalLimit || node instanceof Offset) {
      return true;
    }
    if (node instanceof Deduplicate distinct) {
      return !distinct.outputSet().subsetOf(distinct.references());
    }
    if (node instanceof LogicalRDD rows) {
      return !rows.rdd().isCheckpointed()
          && rows.rdd().outputDeterministicLevel().equals(DeterministicLevel.INDETERMINATE());
    }
    if (node instanceof Filter filter
        && filter.condition().containsPattern(TreePattern.CURRENT_LIKE())) {
      return true;
    }
    return has(node, DeterministicTables::isArbitrary)
        || (dependsOnOrder(node) && !isOrdered(node));
  }

  private static boolean dependsOnOrder(LogicalPlan node) {
    return node instanceof Sample || has(node, DeterministicTables::followsOrder);
  }

  /**
   * Collects the expressions among a node's fields. Our own working columns are left out, since
   * none of them lets a result vary.
   */
  private static void addExpressions(scala.collection.Iterator<?> fields, List<Expression> into) {
    while (fields.hasNext()) {
      Object field = fields.next();
      if (field instanceof Expression expression) {
        if (!(field instanceof Alias alias && alias.name().startsWith(DieTable.PREFIX))) {
          into.add(expression);
        }
      } else if (field instanceof scala.Option<?> option) {
        addExpressions(option.iterator(), into);
      } else if (field instanceof scala.collection.Iterable<?> several) {
        addExpressions(several.iterator(), into);
      }
    }
  }

  private static boolean has(LogicalPlan node, Predicate<Expression> wanted) {
    List<Expression> expressions = new ArrayList<>();
    addExpressions(node.productIterator(), expressions);
    return expressions.stream().anyMatch(each -> each.find(wanted::test).isDefined());
  }

  /** Whether a value depends on the row's partition and its position there. */
  private static boolean followsOrder(Expression value) {
    return value instanceof ExpressionWithRandomSeed
        || value instanceof MonotonicallyIncreasingID
        || value instanceof SparkPartitionID;
  }

  /** Whether a value can differ even if the input always comes in the same order. */
  private static boolean isArbitrary(Expression value) {
    if (value instanceof SubqueryExpression query) {
      return varies(query.plan());
    }
    if (value instanceof First
        || value instanceof Last
        || value instanceof AnyValue
        || value instanceof Collect
        || value instanceof RowNumber
        || value instanceof NTile
        || value instanceof OffsetWindowFunction) {
      return true;
    }
    if (followsOrder(value) || value instanceof InputFileName) {
      return false;
    }
    List<Expression> inputs = new ArrayList<>();
    addExpressions(value.productIterator(), inputs);
    return value instanceof Nondeterministic
        || (!value.deterministic() && inputs.stream().allMatch(Expression::deterministic));
  }

  private static boolean isOrdered(LogicalPlan plan) {
    return plan.find(node -> !keepsOrder(node)).isEmpty();
  }

  private static boolean keepsOrder(LogicalPlan node) {
    if (node instanceof LogicalRelation source) {
      return source.relation() instanceof HadoopFsRelation files
          && files.location() instanceof PartitioningAwareFileIndex;
    }
    if (node instanceof LogicalRDD rows) {
      return rows.rdd().isCheckpointed()
          || rows.rdd().outputDeterministicLevel().equals(DeterministicLevel.DETERMINATE());
    }
    if (node instanceof Filter filter) {
      // A subquery becomes a join.
      return !filter.condition().containsPattern(TreePattern.PLAN_EXPRESSION());
    }
    return node instanceof Project
        || node instanceof Sample
        || node instanceof Union
        || node instanceof SubqueryAlias
        || node instanceof View
        || node instanceof ResolvedHint
        || node instanceof LocalRelation
        || node instanceof Range
        || (node instanceof Sort sort && !sort.global());
  }
}
