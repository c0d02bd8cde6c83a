package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.text.Names;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds the columns that a stage's Params name in its input, and refuses a wrong one. */
final class StageInput {
  private StageInput() {}

  /** Whether the tests are in {@code inputCols}, and not in the vector {@code featuresCol}. */
  static boolean readsColumns(InputParams<?> stage) {
    if (stage.isSet(stage.inputCols()) && stage.isSet(stage.featuresCol())) {
      throw new InputException("Cannot read both inputCols and featuresCol: set only one.");
    }
    return stage.isSet(stage.inputCols());
  }

  /** A key column that was named must exist, while a default one may be absent. */
  static DieKey key(KeyParams<?> stage, StructType schema) {
    List<String> columns = List.of(schema.fieldNames());
    Map<DieColumn, String> key = new EnumMap<>(DieColumn.class);
    List<Param<String>> params =
        List.of(stage.lotCol(), stage.waferCol(), stage.xCol(), stage.yCol());
    for (Param<String> param : params) {
      String name = stage.getOrDefault(param);
      if (stage.isSet(param) && !name.isEmpty()) {
        Choices.find("the " + param.name(), name, columns);
      }
      Names.find(name, columns)
          .ifPresent(found -> key.put(DieKey.COLUMNS.get(params.indexOf(param)), found));
    }
    List<String> order =
        stage instanceof TuneParams<?> tune
            ? Stream.of(tune.getOrderCols())
                .map(name -> Choices.find("the order column", name, columns))
                .toList()
            : List.of();
    return new DieKey(key, order);
  }

  static KeyColumns keys(InputParams<?> stage, StructType schema) {
    return new KeyColumns(schema, key(stage, schema));
  }

  static Column label(TuneParams<?> stage, StructType schema) {
    return binary(schema, "label", stage.getLabelCol());
  }

  /** A column whose type can hold 0 and 1. */
  static Column binary(StructType schema, String purpose, String column) {
    String name = Choices.find("the " + purpose + " column", column, List.of(schema.fieldNames()));
    DataType type = schema.apply(name).dataType();
    if (!(type instanceof NumericType || type instanceof BooleanType)) {
      throw Refusal.of(
          "Cannot use '%s' as the %s: it is of type %s, not numeric or boolean.",
          name, purpose, type.simpleString());
    }
    return col(Names.quoted(name));
  }

  /** A table's dies, with every test that a stage is told to read. */
  static DieTable dies(InputParams<?> stage, Dataset<Row> table) {
    TestColumns tests =
        readsColumns(stage)
            ? TestColumns.inColumns(table.schema(), List.of(stage.getInputCols()))
            : TestColumns.inVector(table, stage.getFeaturesCol());
    return new DieTable(table, tests, key(stage, table.schema()), Verdicts.byNames(table));
  }

  /** The columns that hold the tests: one for each, or the one vector. */
  static List<StructField> testFields(InputParams<?> stage, StructType schema) {
    return readsColumns(stage)
        ? TestColumns.fields(
            schema, TestColumns.inColumns(schema, List.of(stage.getInputCols())).names())
        : List.of(TestColumns.vectorField(schema, stage.getFeaturesCol()));
  }

  /** A table's dies as a bin map, which has no tests. */
  static DieTable binMap(KeyParams<?> stage, Dataset<Row> table) {
    return new DieTable(
        table, TestColumns.ifAny(table.schema(), List.of()), key(stage, table.schema()));
  }
}
