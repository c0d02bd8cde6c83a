package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.StableTables;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.outlier.OutlierWarnings;
import dev.waferscreen.internal.outlier.Outliers;
import dev.waferscreen.internal.outlier.Reference;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.TestSummaries;
import dev.waferscreen.internal.read.die.Verdicts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/**
 * Outlier screens that need no labels, under one yield budget. It learns nothing that it could
 * keep: each lot is screened against itself, so the table must hold whole wafers, with their failed
 * dies.
 *
 * <p>The tester's verdicts and sites are used where the table has them, under any name that the
 * commands know. It adds a score, of which 1 or more is flagged, the prediction and the reasons.
 * All three are null for a die that did not pass at the tester or was not screened.
 */
public final class OutlierScreen extends Transformer
    implements InputParams<OutlierScreen>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** A stage with the default Params and a random uid. */
  public OutlierScreen() {
    this(Identifiable.randomUID("outlierScreen"));
  }

  /** A stage with the default Params and this uid. */
  public OutlierScreen(String uid) {
    this.uid = uid;
    Stages.setDefaults(this);
    setDefault(rules(), new String[0]);
    setDefault(budget(), "1%");
    setDefault(badShare(), OutlierSettings.DEFAULT.badShare());
    setDefault(window(), OutlierSettings.DEFAULT.window());
    setDefault(components(), OutlierSettings.DEFAULT.components());
    setDefault(referenceCol(), "");
    setDefault(scoreCol(), "score");
    setDefault(predictionCol(), "prediction");
    setDefault(reasonsCol(), "reasons");
  }

  /**
   * Some of pat, static, nnr, gdbn, stack, distance, ics and cluster; by default all that the dies
   * allow.
   */
  public StringArrayParam rules() {
    return CheckedParams.texts(
        this,
        "rules",
        "the screens to run; empty for all that the dies allow",
        words -> OutlierSettings.rules(List.of(words)));
  }

  /** Gets {@link #rules()}. */
  public String[] getRules() {
    return getOrDefault(rules());
  }

  /** Sets {@link #rules()}. */
  public OutlierScreen setRules(String... value) {
    return Stages.set(this, rules(), value);
  }

  /** The most of a lot's screened dies that all rules may flag; {@code 1%} by default. */
  public Param<String> budget() {
    return CheckedParams.text(
        this,
        "budget",
        "the most of a lot's screened dies that all rules may flag",
        OutlierSettings::budget);
  }

  /** Gets {@link #budget()}. */
  public String getBudget() {
    return getOrDefault(budget());
  }

  /** Sets {@link #budget()}. */
  public OutlierScreen setBudget(String value) {
    return Stages.set(this, budget(), value);
  }

  /** A fixed limit, such as 6, in place of the budget; unset by default. */
  public DoubleParam sigmas() {
    return CheckedParams.real(
        this, "sigmas", "a fixed limit in place of the budget", OutlierSettings::checkSigmas);
  }

  /** Gets {@link #sigmas()}. */
  public double getSigmas() {
    return (double) getOrDefault(sigmas());
  }

  /** Sets {@link #sigmas()}. */
  public OutlierScreen setSigmas(double value) {
    return Stages.set(this, sigmas(), value);
  }

  /** The least share of fails around or under a die that flags it; 0.5 by default. */
  public DoubleParam badShare() {
    return CheckedParams.real(
        this,
        "badShare",
        "the least share of fails around or under a die that flags it",
        OutlierSettings::checkBadShare);
  }

  /** Gets {@link #badShare()}. */
  public double getBadShare() {
    return (double) getOrDefault(badShare());
  }

  /** Sets {@link #badShare()}. */
  public OutlierScreen setBadShare(double value) {
    return Stages.set(this, badShare(), value);
  }

  /** The side of the square of neighbours whose fails count: 3 (the default) or 5. */
  public IntParam window() {
    return CheckedParams.whole(
        this,
        "window",
        "the side of the square of neighbours whose fails count",
        OutlierSettings::checkWindow);
  }

  /** Gets {@link #window()}. */
  public int getWindow() {
    return (int) getOrDefault(window());
  }

  /** Sets {@link #window()}. */
  public OutlierScreen setWindow(int value) {
    return Stages.set(this, window(), value);
  }

  /** How many invariant coordinates count; 3 by default. */
  public IntParam components() {
    return CheckedParams.whole(
        this,
        "components",
        "how many invariant coordinates count",
        OutlierSettings::checkComponents);
  }

  /** Gets {@link #components()}. */
  public int getComponents() {
    return (int) getOrDefault(components());
  }

  /** Sets {@link #components()}. */
  public OutlierScreen setComponents(int value) {
    return Stages.set(this, components(), value);
  }

  /**
   * A column that is true for the dies of earlier lots. Those give the static limits, and are not
   * in the result. By default there are none.
   */
  public Param<String> referenceCol() {
    return new Param<>(this, "referenceCol", "column that is true for the dies of earlier lots");
  }

  /** Gets {@link #referenceCol()}. */
  public String getReferenceCol() {
    return getOrDefault(referenceCol());
  }

  /** Sets {@link #referenceCol()}. */
  public OutlierScreen setReferenceCol(String value) {
    return Stages.set(this, referenceCol(), value);
  }

  /** The die's highest score as a multiple of its limit; {@code score} by default. */
  public Param<String> scoreCol() {
    return new Param<>(this, "scoreCol", "output column for the highest score over its limit");
  }

  /** Gets {@link #scoreCol()}. */
  public String getScoreCol() {
    return getOrDefault(scoreCol());
  }

  /** Sets {@link #scoreCol()}. */
  public OutlierScreen setScoreCol(String value) {
    return Stages.set(this, scoreCol(), value);
  }

  /** 1 for a flagged die, else 0; {@code prediction} by default. */
  public Param<String> predictionCol() {
    return new Param<>(this, "predictionCol", "output column with 1 for a flagged die, else 0");
  }

  /** Gets {@link #predictionCol()}. */
  public String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** Sets {@link #predictionCol()}. */
  public OutlierScreen setPredictionCol(String value) {
    return Stages.set(this, predictionCol(), value);
  }

  /** Why a die is flagged; {@code reasons} by default. An empty name turns an output column off. */
  public Param<String> reasonsCol() {
    return new Param<>(this, "reasonsCol", "output column that says why a die is flagged");
  }

  /** Gets {@link #reasonsCol()}. */
  public String getReasonsCol() {
    return getOrDefault(reasonsCol());
  }

  /** Sets {@link #reasonsCol()}. */
  public OutlierScreen setReasonsCol(String value) {
    return Stages.set(this, reasonsCol(), value);
  }

  /** Sets {@link #inputCols()}. Numeric columns, one per test, or none for bin maps. */
  public OutlierScreen setInputCols(String... value) {
    return Stages.set(this, inputCols(), value);
  }

  private OutlierSettings settings() {
    return Refusal.namingParams(
        () -> {
          Allowance allowance =
              OutlierSettings.allowance(
                  Stages.ifSet(this, budget()), isSet(sigmas()) ? getSigmas() : null);
          return new OutlierSettings(
              OutlierSettings.rules(List.of(getRules())),
              allowance,
              getBadShare(),
              getWindow(),
              getComponents());
        });
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    if (dataset.isStreaming()) {
      throw new InputException(
          "Cannot screen a stream: that needs all dies of a lot at once. Screen whole lots in"
              + " foreachBatch.");
    }
    return JobDescription.during(
        dataset.sparkSession(),
        "Screening " + uid,
        () -> Refusal.namingParams(() -> screen(dataset.toDF())));
  }

  private Dataset<Row> screen(Dataset<Row> given) {
    Dataset<Row> table = StableTables.withSameRows(given);
    Warnings warnings = new Warnings();
    Reference reference = Reference.NONE;
    if (!getReferenceCol().isEmpty()) {
      Column earlier =
          coalesce(
              Stages.binary(table.schema(), "reference", getReferenceCol()).cast("boolean"),
              lit(false));
      DieTable dies = dies(table.where(earlier));
      reference = Reference.of(dies, dies.tests().names(), warnings);
      table = table.where(functions.not(earlier));
    }
    DieTable dies = dies(table).on(StableTables.numbered(table, Outliers.ID));
    Outliers outliers = Outliers.of(dies.unsplit(), reference, settings());
    OutlierWarnings.add(
        outliers,
        Outcome.of(outliers.source(), outliers.settings().allowances()),
        outliers.source().aggregate(TestSummaries::new),
        warnings);
    outliers
        .skipped()
        .forEach(
            (rule, why) ->
                LoggerFactory.getLogger(OutlierScreen.class)
                    .info("Skipped {}: {}.", rule.word(), why));
    warnings.list().forEach(one -> LoggerFactory.getLogger(OutlierScreen.class).warn(one.text()));
    Map<String, Column> outputs = new LinkedHashMap<>();
    outputs.put(getScoreCol(), col(DieTable.SCORE));
    outputs.put(getPredictionCol(), col(DieTable.PREDICTION));
    outputs.put(getReasonsCol(), col(Outliers.REASONS));
    return Stages.finish(outliers.scored().table(), outputs);
  }

  private DieTable dies(Dataset<Row> table) {
    DieTable dies =
        hasNoTests()
            ? new DieTable(
                table,
                TestColumns.ifAny(table.schema(), List.of()),
                Stages.key(this, table.schema()))
            : Stages.dies(this, table);
    return dies.among(Verdicts.byContent(table));
  }

  private boolean hasNoTests() {
    return Stages.readsColumns(this) && getInputCols().length == 0;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    settings();
    Stages.key(this, schema);
    if (!Stages.readsColumns(this)) {
      TestColumns.vectorField(schema, getFeaturesCol());
    } else if (!hasNoTests()) {
      TestColumns.inColumns(schema, List.of(getInputCols()));
    }
    StructType scored = Stages.append(schema, getScoreCol(), DataTypes.DoubleType);
    return Stages.append(
        Stages.append(scored, getPredictionCol(), DataTypes.DoubleType),
        getReasonsCol(),
        DataTypes.StringType);
  }

  @Override
  public OutlierScreen copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<OutlierScreen> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static OutlierScreen load(String path) {
    return read().load(path);
  }
}
