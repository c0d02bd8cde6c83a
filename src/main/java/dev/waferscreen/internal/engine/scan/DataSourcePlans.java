package dev.waferscreen.internal.engine.scan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import scala.Option;
import scala.collection.immutable.Nil$;
import scala.runtime.BoxedUnit;

/**
 * Replaces our data source in a query by the plan of the reader behind it. A data source can give
 * Spark only rows, and hides its files. With the reader's plan, a stage reads columnar batches, and
 * finds the dies in the order in which {@code Lots.read} gives them.
 */
public final class DataSourcePlans {
  /** A data source's table that only passes on a DataFrame. */
  public interface Wrapper {
    Dataset<Row> wrapped();
  }

  private DataSourcePlans() {}

  /** The same rows and columns. A source that is read through a cache stays, to keep the cache. */
  public static Dataset<Row> unwrapped(Dataset<Row> table) throws ReflectiveOperationException {
    List<LogicalPlan> sources = new ArrayList<>();
    LogicalPlan outsideCaches = table.queryExecution().withCachedData();
    outsideCaches.foreach(
        node -> {
          // A source with a further column was asked for its metadata.
          if (node instanceof DataSourceV2Relation source
              && source.table() instanceof Wrapper wrapper
              && source.outputSet().size() == wrapper.wrapped().columns().length) {
            sources.add(node);
          }
          return BoxedUnit.UNIT;
        });
    return sources.isEmpty()
        ? table
        : ColumnarScans.withPlan(table, replaced(table.queryExecution().analyzed(), sources));
  }

  private static LogicalPlan replaced(LogicalPlan plan, List<LogicalPlan> sources) {
    if (!sources.contains(plan)) {
      return plan.mapChildren(child -> replaced(child, sources));
    }
    LogicalPlan inner =
        ((Wrapper) ((DataSourceV2Relation) plan).table()).wrapped().queryExecution().analyzed();
    // The plan above knows its columns by the source's ids. All other ids are new, because a join
    // may hold the same source twice.
    Map<String, ExprId> outer = ids(plan);
    Map<ExprId, ExprId> ids = new HashMap<>();
    ids(inner).forEach((name, id) -> ids.put(id, outer.get(name)));
    LogicalPlan renumbered = renumbered(inner, ids);
    // Spark Connect finds a DataFrame's columns by a tag on its plan.
    renumbered.copyTagsFrom(plan);
    return renumbered;
  }

  private static Map<String, ExprId> ids(LogicalPlan plan) {
    Map<String, ExprId> ids = new HashMap<>();
    scala.collection.Iterator<Attribute> columns = plan.outputSet().iterator();
    while (columns.hasNext()) {
      Attribute column = columns.next();
      ids.put(column.name(), column.exprId());
    }
    return ids;
  }

  private static LogicalPlan renumbered(LogicalPlan plan, Map<ExprId, ExprId> ids) {
    return plan.mapChildren(child -> renumbered(child, ids))
        .mapExpressions(value -> renumbered(value, ids));
  }

  private static Expression renumbered(Expression value, Map<ExprId, ExprId> ids) {
    if (value instanceof AttributeReference column) {
      return column.withExprId(id(column.exprId(), ids));
    }
    return value instanceof Alias alias
        ? alias(renumbered(alias.child(), ids), alias, id(alias.exprId(), ids))
        : value.mapChildren(child -> renumbered(child, ids));
  }

  private static ExprId id(ExprId old, Map<ExprId, ExprId> ids) {
    return ids.computeIfAbsent(old, unused -> NamedExpression.newExprId());
  }

  /** The constructor takes a Scala {@code Seq}, whose type differs between the Spark lines. */
  private static Alias alias(Expression value, Alias old, ExprId id) {
    try {
      return (Alias)
          Alias.class.getConstructors()[0].newInstance(
              value, old.name(), id, Nil$.MODULE$, Option.apply(old.metadata()), Nil$.MODULE$);
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new LinkageError("Spark's Alias has another constructor.", e);
    }
  }
}
