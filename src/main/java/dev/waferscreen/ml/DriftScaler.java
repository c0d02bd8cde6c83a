package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.score.GroupScaling;
import dev.waferscreen.internal.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.collection.Seq;

/**
 * Scales each test within its wafer (the default) or lot, for any later stage. It learns nothing:
 * each table is scaled by its own wafers, so it must hold them whole. Scaled columns carry the unit
 * {@code sigma}, and so do the limits of a {@link CicModel} that is fitted on them.
 */
public final class DriftScaler extends Transformer
    implements DriftParams<DriftScaler>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;
  private static final String SCALED = DieTable.PREFIX + "scaled";

  private final String uid;

  /** A stage with the default Params and a random uid. */
  public DriftScaler() {
    this(Identifiable.randomUID("driftScaler"));
  }

  /** A stage with the default Params and this uid. */
  public DriftScaler(String uid) {
    this.uid = uid;
    StageParams.setDefaults(this);
    setDefault(scaleWithin(), Names.word(DieKey.Scope.WAFER));
    setDefault(outputCols(), new String[0]);
  }

  /** The new columns for the scaled tests. By default the inputs are replaced. */
  public StringArrayParam outputCols() {
    return new StringArrayParam(
        this,
        "outputCols",
        "The new columns for the scaled tests: one for each of inputCols, or one for featuresCol."
            + " Without any, the inputs are replaced.");
  }

  /** Gets {@link #outputCols()}. */
  public String[] getOutputCols() {
    return getOrDefault(outputCols());
  }

  /** Sets {@link #outputCols()}. */
  public DriftScaler setOutputCols(String... value) {
    return StageParams.set(this, outputCols(), value);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return Refusal.namingParams(() -> withScaledTests(dataset));
  }

  private Dataset<Row> withScaledTests(Dataset<?> dataset) {
    StructType schema = transformSchema(dataset.schema());
    DieTable dies = StageInput.dies(this, DeterministicTables.withSameRows(dataset.toDF()));
    List<String> tests = dies.tests().names();
    Column values = GroupScaling.scaled(dies, tests, StageParams.drift(this)).values(tests);
    Dataset<Row> worked = dies.table().withColumn(SCALED, values);
    Map<String, Column> outputs = new LinkedHashMap<>();
    for (String name : outputs(dataset.schema())) {
      outputs.put(name, scaled(outputs.size()).as(name, schema.apply(name).metadata()));
    }
    if (getOutputCols().length == 0) {
      return worked.withColumns(outputs).drop(SCALED);
    }
    Stream<Column> all = Stream.concat(Stream.of(col("*")), outputs.values().stream());
    return worked.select(all.toArray(Column[]::new)).drop(SCALED);
  }

  private Column scaled(int index) {
    if (StageInput.readsColumns(this)) {
      return functions.nanvl(col(SCALED).getItem(index), lit(null).cast("double"));
    }
    UDF1<Seq<Double>, Vector> vector = values -> Vectors.dense(DieTable.unbox(values));
    return udf(vector, SQLDataTypes.VectorType()).apply(col(SCALED));
  }

  private List<String> outputs(StructType schema) {
    List<String> inputs =
        StageInput.testFields(this, schema).stream().map(StructField::name).toList();
    if (getOutputCols().length > 0 && getOutputCols().length != inputs.size()) {
      throw Refusal.of(
          "Cannot scale %s inputs into %s outputCols: give one for each.",
          inputs.size(), getOutputCols().length);
    }
    return getOutputCols().length == 0 ? inputs : List.of(getOutputCols());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Refusal.namingParams(() -> outputSchema(schema));
  }

  private StructType outputSchema(StructType schema) {
    DriftScaling drift = StageParams.drift(this);
    if (drift.isNone()) {
      throw new InputException("Cannot scale within none: set scaleWithin to wafer or lot.");
    }
    GroupScaling.check(StageInput.keys(this, schema), drift);
    StructType all = schema;
    for (String output : getOutputCols()) {
      all = StageOutput.append(all, output, DataTypes.DoubleType);
    }
    List<String> outputs = outputs(schema);
    StructField scaled =
        StageInput.readsColumns(this)
            ? ColumnMetadata.of(TestDefinition.of("", "").inSigmas(), DataTypes.DoubleType)
            : StageInput.testFields(this, schema).get(0);
    StructField[] fields = all.fields().clone();
    for (String output : outputs) {
      fields[all.fieldIndex(output)] =
          new StructField(output, scaled.dataType(), true, scaled.metadata());
    }
    return new StructType(fields);
  }

  @Override
  public DriftScaler copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<DriftScaler> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static DriftScaler load(String path) {
    return read().load(path);
  }
}
