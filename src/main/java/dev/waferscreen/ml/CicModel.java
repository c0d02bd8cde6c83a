package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.core.Method;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Calibration;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.export.Export;
import dev.waferscreen.core.table.ModelTables;
import dev.waferscreen.ml.fit.Norms;
import dev.waferscreen.ml.fit.Scoring;
import dev.waferscreen.ml.fit.Tuning;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Tests;
import dev.waferscreen.ml.split.Split;
import dev.waferscreen.ml.split.Splitter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Cics, an indicator and cutoffs. Scoring is plain comparisons on the Cics' tests, in the tester's
 * units, and never reads the label.
 */
public final class CicModel extends Model<CicModel>
    implements TuneParams<CicModel>, OutputParams<CicModel>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final Screen screen;

  CicModel(String uid, Screen screen) {
    this.uid = uid;
    this.screen = screen;
    Stages.setDefaults(this);
  }

  /** The overall cutoff: a die is flagged from this score up. Infinity flags nothing. */
  public double cutoff() {
    return screen.cutoffs().overall();
  }

  /** What to know before trusting this model, as sentences. */
  public List<String> warnings() {
    return screen.warnings();
  }

  /** A row per Cic: its test, interval {@code [low, high)}, points, and training dies hit. */
  public Dataset<Row> cics() {
    return Frames.of(ModelTables.cics(screen));
  }

  /** The n_diff table: a row per test, best first, and then the skipped tests with the reason. */
  public Dataset<Row> ranking() {
    return Frames.of(ModelTables.ranking(screen.learned().ranking()));
  }

  /**
   * A row per batch seen in tuning: its key, its cutoff (null flags nothing), and if it is its own.
   */
  public Dataset<Row> batchCutoffs() {
    return Frames.of(ModelTables.batchCutoffs(screen.cutoffs()));
  }

  /** The quality of every distinct overall cutoff on the dies that tuned it. */
  public Dataset<Row> cutoffs() {
    return Frames.of(ModelTables.sweep(screen.cutoffs().scores(), cutoff()));
  }

  /**
   * A model with the same Cics and new cutoffs, tuned on every labelled die of {@code dataset} as
   * this model's {@link TuneParams} say. The earlier batch cutoffs are dropped.
   */
  public CicModel retune(Dataset<?> dataset) {
    TuneSettings settings = Stages.tuning(this);
    Dies dies = dies(dataset.toDF()).labelledBy(Stages.label(this, dataset.schema()));
    Batches.check(dataset.schema(), dies.key(), settings.batching());
    Split split = Splitter.allIn(Part.TUNE, Batches.assign(dies, settings.batching()));
    return with(Tuning.retune(screen, split, settings).screen(), ParamMap.empty());
  }

  /**
   * The model for scoring without Spark, as {@code waferscreen inspect --format json} writes it.
   */
  public String toJson() {
    return Export.json(screen);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Dies dies = dies(dataset.toDF());
    Scoring scoring = Scoring.of(Batches.assign(dies, Scoring.batching(dies, screen)), screen);
    UDF1<Double, Vector> raw = score -> Vectors.dense(-score, score);
    Map<String, Column> outputs = new LinkedHashMap<>();
    outputs.put(getScoreCol(), col(Dies.SCORE));
    outputs.put(getRawPredictionCol(), udf(raw, SQLDataTypes.VectorType()).apply(col(Dies.SCORE)));
    outputs.put(getPredictionCol(), col(Dies.PREDICTION));
    Calibration calibration = screen.calibration();
    if (calibration != null) {
      UDF1<Double, Vector> both = p -> Vectors.dense(1 - p, p);
      outputs.put(
          getProbabilityCol(),
          udf(both, SQLDataTypes.VectorType()).apply(Scoring.probability(calibration)));
    }
    if (!getReasonsCol().isEmpty()) {
      outputs.put(getReasonsCol(), scoring.reasons(screen.scorer()));
    }
    return Stages.finish(scoring.dies().table(), outputs);
  }

  private Dies dies(Dataset<Row> table) {
    return new Dies(table, tests(table.schema()), Stages.key(this, table.schema()));
  }

  private Tests tests(StructType schema) {
    return Stages.fittedTests(this, schema, screen.inputs().tests(), screen.scorer().tests());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    tests(schema);
    Norms.check(schema, Stages.key(this, schema), screen.inputs().drift());
    return appendOutputs(this, schema, screen.method());
  }

  static StructType appendOutputs(OutputParams<?> stage, StructType input, Method method) {
    StructType schema = Stages.append(input, stage.getScoreCol(), DataTypes.DoubleType);
    schema = Stages.append(schema, stage.getRawPredictionCol(), SQLDataTypes.VectorType());
    schema = Stages.append(schema, stage.getPredictionCol(), DataTypes.DoubleType);
    schema =
        Stages.append(
            schema,
            method == Method.WEIGHTED ? stage.getProbabilityCol() : "",
            SQLDataTypes.VectorType());
    return Stages.append(schema, stage.getReasonsCol(), DataTypes.StringType);
  }

  @Override
  public CicModel copy(ParamMap extra) {
    return with(screen, extra);
  }

  private CicModel with(Screen other, ParamMap extra) {
    return copyValues(new CicModel(uid, other), extra).setParent(parent());
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "CicModel: uid=%s, method=%s, cics=%d, cutoff=%s",
        uid,
        Names.word(screen.method()),
        screen.scorer().cics().size(),
        cutoff());
  }

  @Override
  public MLWriter write() {
    return ModelFiles.writer(this, ScreenFormat.write(screen));
  }

  public static MLReader<CicModel> read() {
    return ModelFiles.reader(
        CicModel.class, (uid, content) -> new CicModel(uid, ScreenFormat.read(content)));
  }

  public static CicModel load(String path) {
    return read().load(path);
  }
}
