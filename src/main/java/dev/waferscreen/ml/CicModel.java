package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.learn.method.CutoffTuning;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.format.ExportedModel;
import dev.waferscreen.internal.model.format.SavedModelFormat;
import dev.waferscreen.internal.model.format.ScorerFormat;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.score.GroupScaling;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.score.TableFrames;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.internal.table.ModelTables;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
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
import org.apache.spark.sql.types.StructType;

/**
 * A fitted model of any of the three classifiers. It is a list of Cics (candidate indicator
 * columns), each a range of a test with its points, and the cutoffs from which a die's score flags
 * it. Scoring never reads the label.
 */
public final class CicModel extends Model<CicModel>
    implements TuneParams<CicModel>, OutputParams<CicModel>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final FittedModel model;

  /**
   * Always throws, since a model is fitted or loaded. Spark Connect lists only classes that have
   * such a constructor.
   */
  public CicModel() {
    throw new InputException("Cannot make a CicModel by itself: fit a classifier, or load one.");
  }

  CicModel(String uid, FittedModel model) {
    this.uid = uid;
    this.model = model;
    StageParams.setDefaults(this);
    setDefault(pooling(), Names.word(model.cutoffs().settings().pooling()));
  }

  /** The overall cutoff: a die is flagged from this score up. Infinity flags nothing. */
  public double cutoff() {
    return model.cutoffs().overall();
  }

  /** What to know before trusting this model, as sentences. Possible leaks come first. */
  public List<String> warnings() {
    return model.warnings().stream().map(Warning::text).toList();
  }

  /** A row per Cic: its test, interval {@code [low, high)}, points, and training dies hit. */
  public Dataset<Row> cics() {
    return table(ModelTables.Name.CICS);
  }

  /**
   * A row per test, ranked by how well its best range tells the classes apart (n_diff). The skipped
   * tests follow, with the reason.
   */
  public Dataset<Row> ranking() {
    return table(ModelTables.Name.RANKING);
  }

  /**
   * A row per batch that was tuned: its key, its cutoff (null flags nothing), and whether that is
   * its own or the overall one.
   */
  public Dataset<Row> batchCutoffs() {
    return table(ModelTables.Name.BATCH_CUTOFFS);
  }

  /** The quality of every distinct overall cutoff on the dies that tuned it. */
  public Dataset<Row> cutoffs() {
    return table(ModelTables.Name.CUTOFFS);
  }

  private Dataset<Row> table(ModelTables.Name name) {
    return TableFrames.of(ModelTables.of(model, name));
  }

  /**
   * A model with the same Cics and new cutoffs, tuned on every labelled die of {@code dataset} as
   * this model's {@link TuneParams} say. The earlier batch cutoffs are dropped. Unless {@link
   * #pooling()} is {@code none}, the overall cutoff starts from this model's, so a few dies move it
   * only a little.
   */
  public CicModel retune(Dataset<?> dataset) {
    return Refusal.namingParams(() -> retuned(dataset));
  }

  private CicModel retuned(Dataset<?> dataset) {
    TuneSettings settings = StageParams.tuning(this);
    Dataset<Row> table =
        DeterministicTables.withSameRows(dataset.toDF())
            .withColumns(tests().standIns(dataset.schema()));
    DieTable dies = dies(table).labelledBy(StageInput.label(this, dataset.schema()));
    BatchKeys.check(dies.keys(), settings.batching());
    return dies.withJobDescription(
        "Retuning",
        () -> {
          Split split = Splitter.allIn(Subset.TUNE, BatchKeys.assign(dies, settings.batching()));
          return with(CutoffTuning.retune(model, split, settings).model(), ParamMap.empty());
        });
  }

  /**
   * The model for scoring without Spark, as {@code waferscreen inspect --format json} writes it.
   */
  public String toJson() {
    return Refusal.namingParams(() -> ExportedModel.toJson(model));
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return Refusal.namingParams(
        () -> ConnectQueries.answer(this, dataset, this::answer).orElseGet(() -> scored(dataset)));
  }

  private Dataset<Row> answer(String question) {
    return switch (question) {
      case "cutoff" -> ConnectQueries.texts(List.of(Double.toString(cutoff())));
      case "json" -> ConnectQueries.texts(List.of(toJson()));
      default -> table(Choices.parse("the model's table", question, ModelTables.Name.class));
    };
  }

  private Dataset<Row> scored(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    // Each of these needs a pass of its own, which must see the same rows as the one that scores.
    boolean severalPasses =
        model.scorer().derived().needsWafers()
            || !model.inputs().drift().isNone()
            || model.cutoffs().fingerprint() != null;
    Dataset<?> table = severalPasses ? DeterministicTables.withSameRows(dataset.toDF()) : dataset;
    Map<String, Column> standIns = tests().standIns(table.schema());
    DieTable dies = dies(table.withColumns(standIns));
    Scoring scoring = Scoring.of(BatchKeys.assign(dies, Scoring.batching(dies, model)), model);
    UDF1<Double, Vector> raw = score -> Vectors.dense(-score, score);
    Map<String, Column> outputs = new LinkedHashMap<>();
    outputs.put(getScoreCol(), col(DieTable.SCORE));
    outputs.put(
        getRawPredictionCol(), udf(raw, SQLDataTypes.VectorType()).apply(col(DieTable.SCORE)));
    outputs.put(getPredictionCol(), col(DieTable.PREDICTION));
    Calibration calibration = model.calibration();
    if (calibration != null) {
      UDF1<Double, Vector> both = p -> Vectors.dense(1 - p, p);
      outputs.put(
          getProbabilityCol(),
          udf(both, SQLDataTypes.VectorType()).apply(Scoring.probability(calibration)));
    }
    if (!getReasonsCol().isEmpty()) {
      outputs.put(getReasonsCol(), scoring.reasons(model.scorer()));
    }
    return StageOutput.finish(scoring.dies().table(), outputs)
        .drop(standIns.keySet().toArray(String[]::new));
  }

  private ModelTests tests() {
    return new ModelTests(this, model.inputs(), model.scorer().tests(), model.optionalTests());
  }

  private DieTable dies(Dataset<Row> table) {
    DieTable dies =
        new DieTable(
            table,
            tests().in(table.schema()),
            StageInput.key(this, table.schema()),
            Verdicts.byNames(table).withPassBins(model.learned().lot().passBins()));
    ModelTests.requireOnEveryWafer(dies);
    return dies;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StageCalls.check(
        () -> {
          tests().check(schema);
          GroupScaling.check(StageInput.keys(this, schema), model.inputs().drift());
          PlaceColumns.check(StageInput.key(this, schema), model.scorer().derived().places());
        });
    return StageOutput.scored(this, schema, model.calibration() != null);
  }

  @Override
  public CicModel copy(ParamMap extra) {
    return with(model, extra);
  }

  private CicModel with(FittedModel other, ParamMap extra) {
    return copyValues(new CicModel(uid, other), extra).setParent(parent());
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public String toString() {
    String form = "CicModel: uid=%s, method=%s, cics=%d, cutoff=%s";
    return Numbers.format(form, uid, model.method(), model.scorer().cics().size(), cutoff());
  }

  @Override
  public MLWriter write() {
    return new ModelFiles.Writer(
        this, SavedModelFormat.write(model), ScorerFormat.version(model.scorer()));
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<CicModel> read() {
    return new ModelFiles.Reader<>(CicModel.class) {
      @Override
      public CicModel build(String uid, JsonNode content) {
        return new CicModel(uid, SavedModelFormat.read(content));
      }
    };
  }

  /** Loads a stage that {@code save} wrote, or the folder {@code model/} of a command's result. */
  public static CicModel load(String path) {
    return read().load(path);
  }
}
