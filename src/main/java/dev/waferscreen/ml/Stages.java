package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.text.Names;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What the stages do alike with their Params: defaults, checks, and the step to the passes. */
final class Stages {
  private Stages() {}

  // Every stage names itself as the T of its Params interfaces.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T extends Params, V> T set(Params stage, Param<V> param, V value) {
    return (T) stage.set(param, value);
  }

  /** Gives a new stage the defaults of the shared Params that it has. */
  static void setDefaults(Params stage) {
    if (stage instanceof InputParams<?> input) {
      stage.setDefault(input.featuresCol(), "features");
    }
    if (stage instanceof KeyParams<?> key) {
      stage.setDefault(key.lotCol(), "lot");
      stage.setDefault(key.waferCol(), "wafer");
      stage.setDefault(key.xCol(), "x");
      stage.setDefault(key.yCol(), "y");
    }
    if (stage instanceof TuneParams<?> tune) {
      stage.setDefault(tune.labelCol(), "label");
      stage.setDefault(tune.objective(), TuneSettings.DEFAULT.objective().toString());
      stage.setDefault(tune.batchCols(), new String[0]);
      stage.setDefault(tune.batchSize(), 0L);
      stage.setDefault(tune.orderCols(), new String[0]);
      stage.setDefault(tune.minBatchLabels(), TuneSettings.DEFAULT.minBatchLabels());
      stage.setDefault(tune.pooling(), Names.word(TuneSettings.DEFAULT.pooling()));
    }
    if (stage instanceof SampleParams<?> sample) {
      stage.setDefault(sample.splitCol(), "");
      stage.setDefault(sample.seed(), 1L);
    }
    if (stage instanceof OutputParams<?> output) {
      stage.setDefault(output.scoreCol(), "score");
      stage.setDefault(output.rawPredictionCol(), "rawPrediction");
      stage.setDefault(output.predictionCol(), "prediction");
      stage.setDefault(output.probabilityCol(), "probability");
      stage.setDefault(output.reasonsCol(), "");
    }
    if (stage instanceof DriftParams<?> drift) {
      stage.setDefault(drift.scaleWithin(), Names.word(DriftScaling.NONE.within()));
      stage.setDefault(drift.scaleBy(), Names.word(DriftScaling.NONE.by()));
    }
    if (stage instanceof SelectorParams<?> selector) {
      stage.setDefault(selector.outputCol(), "selectedFeatures");
    }
  }

  /** A Param's value where the user set one, else null. */
  static <V> @Nullable V ifSet(Params stage, Param<V> param) {
    return stage.isSet(param) ? stage.getOrDefault(param) : null;
  }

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
          .ifPresent(found -> key.put(DieKey.PARTS.get(params.indexOf(param)), found));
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

  static TuneSettings tuning(TuneParams<?> stage) {
    return new TuneSettings(
        Objective.parse(stage.getObjective()),
        new Batching(List.of(stage.getBatchCols()), stage.getBatchSize()),
        stage.getMinBatchLabels(),
        Pooling.parse(stage.getPooling()));
  }

  static Column label(TuneParams<?> stage, StructType schema) {
    return binary(schema, "label", stage.getLabelCol());
  }

  /** A column whose type can hold 0 and 1. */
  static Column binary(StructType schema, String role, String column) {
    String name = Choices.find("the " + role + " column", column, List.of(schema.fieldNames()));
    DataType type = schema.apply(name).dataType();
    if (!(type instanceof NumericType || type instanceof BooleanType)) {
      throw Refusal.of(
          "Cannot use '%s' as the %s: it is of type %s, not numeric or boolean.",
          name, role, type.simpleString());
    }
    return col(Names.quoted(name));
  }

  static DriftScaling drift(DriftParams<?> stage) {
    return DriftScaling.parse(stage.getScaleWithin(), stage.getScaleBy());
  }

  /** A table's dies, with every test that a stage is told to read. */
  static DieTable dies(InputParams<?> stage, Dataset<Row> table) {
    TestColumns tests =
        readsColumns(stage)
            ? TestColumns.inColumns(table.schema(), List.of(stage.getInputCols()))
            : TestColumns.inVector(table, stage.getFeaturesCol());
    return new DieTable(table, tests, key(stage, table.schema()), Verdicts.byNames(table));
  }

  /** Where a model finds the {@code needed} tests, of those that it was {@code offered}. */
  static TestColumns fittedTests(
      InputParams<?> model, StructType schema, List<String> offered, List<String> needed) {
    return readsColumns(model)
        ? TestColumns.inColumns(schema, needed)
        : TestColumns.inVector(schema, model.getFeaturesCol(), offered);
  }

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

  /** A table with further columns and without the working columns. */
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
}
