package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.wafer.WaferGroups;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.outlier.TesterVerdicts;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.read.die.Verdicts;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Gives every die the pattern of its wafer, such as {@code scratch} or {@code edge-ring}. The model
 * is in the jar, so there is nothing to fit. The table must hold whole wafers with their failed
 * dies, and the tester's verdicts under any name that the commands know. It needs no tests.
 */
public final class PatternClassifier extends Transformer
    implements KeyParams<PatternClassifier>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** A stage with the default Params and a random uid. */
  public PatternClassifier() {
    this(Identifiable.randomUID("patternClassifier"));
  }

  /** A stage with the default Params and this uid. */
  public PatternClassifier(String uid) {
    this.uid = uid;
    StageParams.setDefaults(this);
    setDefault(outputCol(), "pattern");
  }

  /** The output column of the wafer's pattern; {@code pattern} by default. */
  public Param<String> outputCol() {
    return new Param<>(
        this,
        "outputCol",
        "The output column for the pattern of the die's wafer, which is null where the wafer gets"
            + " no name. Two more columns have this name with _confidence and _unnamed_because"
            + " added.");
  }

  /** Gets {@link #outputCol()}. */
  public String getOutputCol() {
    return getOrDefault(outputCol());
  }

  /** Sets {@link #outputCol()}. */
  public PatternClassifier setOutputCol(String value) {
    return StageParams.set(this, outputCol(), value);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    if (dataset.isStreaming()) {
      throw new InputException(
          "Cannot name patterns in a stream: that needs all dies of a wafer at once. Take whole"
              + " wafers in foreachBatch.");
    }
    return StageCalls.run(
        "Naming patterns",
        this,
        dataset,
        () -> named(DeterministicTables.withSameRows(dataset.toDF())));
  }

  private Dataset<Row> named(Dataset<Row> table) {
    DieTable dies = StageInput.binMap(this, table).withUnfiltered(Verdicts.byContent(table));
    if (dies.unfiltered().passed() == null) {
      throw new InputException(
          "Cannot name patterns: the dies have no bins or other verdicts. Add a column such as"
              + " hard_bin or passed.");
    }
    WaferPatterns patterns =
        new TesterVerdicts(WaferGroups.of(Wafers.of(dies, lit(true), true))).patterns();
    PassInput.Shared<Map<String, NamedPattern>> shared =
        BroadcastValue.of(table, new HashMap<>(patterns.byWafer()));
    UDF1<String, Row> lookUp =
        wafer -> {
          NamedPattern found = shared.get().getOrDefault(wafer, NamedPattern.NO_MAP);
          return RowFactory.create(
              found.word(), found.pattern() == null ? null : found.confidence(), found.why());
        };
    StructType added = appended(new StructType());
    Column named = udf(lookUp, added).apply(dies.keys().wafer());
    Map<String, Column> outputs = new LinkedHashMap<>();
    for (String name : added.fieldNames()) {
      outputs.put(name, named.getField(name));
    }
    return StageOutput.finish(table, outputs);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    if (!StageInput.key(this, schema).hasCoordinates()) {
      throw new InputException("Cannot name patterns without coordinates: set xCol and yCol.");
    }
    if (getOutputCol().isEmpty()) {
      throw new InputException("Cannot name patterns without a column for them: set outputCol.");
    }
    return appended(schema);
  }

  private StructType appended(StructType schema) {
    StructType named = StageOutput.append(schema, getOutputCol(), DataTypes.StringType);
    named = StageOutput.append(named, getOutputCol() + "_confidence", DataTypes.DoubleType);
    return StageOutput.append(named, getOutputCol() + "_unnamed_because", DataTypes.StringType);
  }

  @Override
  public PatternClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<PatternClassifier> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static PatternClassifier load(String path) {
    return read().load(path);
  }
}
