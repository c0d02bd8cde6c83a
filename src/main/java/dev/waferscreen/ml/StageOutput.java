package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Adds a stage's output columns to a schema or to a table. */
final class StageOutput {
  private StageOutput() {}

  /** A vector column whose slots have names. */
  static StructField vectorField(String name, List<String> slots) {
    Stream<Attribute> named = slots.stream().map(NumericAttribute.defaultAttr()::withName);
    return new AttributeGroup(name, named.toArray(Attribute[]::new)).toStructField();
  }

  /** Adds an output column to a schema, unless its name is empty. */
  static StructType append(StructType schema, String name, DataType type) {
    if (name.isEmpty()) {
      return schema;
    }
    if (Names.find(name, List.of(schema.fieldNames())).isPresent()) {
      throw Refusal.of(
          "Cannot add the column '%s': it exists. Give the output column another name.", name);
    }
    return schema.add(name, type);
  }

  /** Adds the output columns that have a name, and drops the engine's working columns. */
  static Dataset<Row> finish(Dataset<Row> worked, Map<String, Column> outputs) {
    String[] working =
        Stream.of(worked.columns())
            .filter(name -> name.startsWith(DieTable.PREFIX))
            .toArray(String[]::new);
    Stream<Column> added =
        outputs.entrySet().stream()
            .filter(output -> !output.getKey().isEmpty())
            .map(output -> output.getValue().as(output.getKey()));
    // The user's columns are not named, since a name may repeat.
    return worked
        .select(Stream.concat(Stream.of(col("*")), added).toArray(Column[]::new))
        .drop(working);
  }

  /** The schema that a {@link CicModel} gives. The paper's models have no probability. */
  static StructType scored(OutputParams<?> stage, StructType input, boolean hasProbability) {
    StructType schema = append(input, stage.getScoreCol(), DataTypes.DoubleType);
    schema = append(schema, stage.getRawPredictionCol(), SQLDataTypes.VectorType());
    schema = append(schema, stage.getPredictionCol(), DataTypes.DoubleType);
    if (hasProbability) {
      schema = append(schema, stage.getProbabilityCol(), SQLDataTypes.VectorType());
    }
    return append(schema, stage.getReasonsCol(), DataTypes.StringType);
  }
}
