package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.check.ScreenDoubts;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.outlier.Outliers;
import dev.waferscreen.internal.outlier.ReferenceLots;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Flags outliers among the dies that passed the tester, without labels and within one yield budget,
 * as the command {@code screen} does. Each lot is screened against itself, so there is nothing to
 * fit, and the table must hold whole wafers with their failed dies.
 *
 * <p>The tester's verdicts and sites are used where the table has them, under any name that the
 * commands know. The stage adds a score, a prediction and the reasons. All three are null for a die
 * that did not pass at the tester or was not screened.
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
    StageParams.setDefaults(this);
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

  /** The outlier rules to run; by default all that the dies allow. */
  public StringArrayParam rules() {
    return CheckedParams.texts(
        this,
        "rules",
        "The outlier rules to run. Without any, all run that the dies allow. pat and static are"
            + " part average testing, against the die's own wafer and against reference lots. nnr"
            + " compares a value with the die's neighbours. distance and ics look at many tests"
            + " together. gdbn, stack and cluster look at the fails around the die, or at its place"
            + " on other wafers.",
        words -> OutlierSettings.rules(List.of(words)));
  }

  /** Gets {@link #rules()}. */
  public String[] getRules() {
    return getOrDefault(rules());
  }

  /** Sets {@link #rules()}. */
  public OutlierScreen setRules(String... value) {
    return StageParams.set(this, rules(), value);
  }

  /** The largest share of a lot's screened dies that may be flagged; {@code 1%} by default. */
  public Param<String> budget() {
    return CheckedParams.text(
        this,
        "budget",
        "The largest share of a lot's screened dies that all rules together may flag, from 0.0001%"
            + " to 50%. It is a cap, so a clean lot loses less.",
        OutlierSettings::budget);
  }

  /** Gets {@link #budget()}. */
  public String getBudget() {
    return getOrDefault(budget());
  }

  /** Sets {@link #budget()}. */
  public OutlierScreen setBudget(String value) {
    return StageParams.set(this, budget(), value);
  }

  /** A fixed limit in robust sigmas, in place of the budget; unset by default. */
  public DoubleParam sigmas() {
    return CheckedParams.real(
        this,
        "sigmas",
        "Flags every die beyond this many robust sigmas, from 2 to 1000, in place of a budget. 6 is"
            + " textbook part average testing, which can flag many good dies.",
        OutlierSettings::checkSigmas);
  }

  /** Gets {@link #sigmas()}. */
  public double getSigmas() {
    return (double) getOrDefault(sigmas());
  }

  /** Sets {@link #sigmas()}. */
  public OutlierScreen setSigmas(double value) {
    return StageParams.set(this, sigmas(), value);
  }

  /** The share of fails around or under a die from which it may be flagged; 0.5 by default. */
  public DoubleParam badShare() {
    return CheckedParams.real(
        this,
        "badShare",
        "The rule gdbn flags a die only if at least this share of its neighbours failed, and stack"
            + " only if this share of the lot's wafers fail at its place. It is above 0 and at most"
            + " 1.",
        OutlierSettings::checkBadShare);
  }

  /** Gets {@link #badShare()}. */
  public double getBadShare() {
    return (double) getOrDefault(badShare());
  }

  /** Sets {@link #badShare()}. */
  public OutlierScreen setBadShare(double value) {
    return StageParams.set(this, badShare(), value);
  }

  /** The side of the square of neighbours whose fails count: 3 (the default) or 5. */
  public IntParam window() {
    return CheckedParams.whole(
        this,
        "window",
        "The side of the square of dies in which the rule gdbn counts fails: 3 or 5.",
        OutlierSettings::checkWindow);
  }

  /** Gets {@link #window()}. */
  public int getWindow() {
    return (int) getOrDefault(window());
  }

  /** Sets {@link #window()}. */
  public OutlierScreen setWindow(int value) {
    return StageParams.set(this, window(), value);
  }

  /** How many invariant coordinates the rule {@code ics} uses; 3 by default. */
  public IntParam components() {
    return CheckedParams.whole(
        this,
        "components",
        "How many invariant coordinates the rule ics uses. They are the directions in which the lot"
            + " has its heaviest tails.",
        OutlierSettings::checkComponents);
  }

  /** Gets {@link #components()}. */
  public int getComponents() {
    return (int) getOrDefault(components());
  }

  /** Sets {@link #components()}. */
  public OutlierScreen setComponents(int value) {
    return StageParams.set(this, components(), value);
  }

  /** The column that is true for the dies of earlier lots; none by default. */
  public Param<String> referenceCol() {
    return new Param<>(
        this,
        "referenceCol",
        "A boolean or 0/1 column that marks the dies of earlier lots. They give the limits of the"
            + " rule static, and are left out of the result. With an empty name there are none.");
  }

  /** Gets {@link #referenceCol()}. */
  public String getReferenceCol() {
    return getOrDefault(referenceCol());
  }

  /** Sets {@link #referenceCol()}. */
  public OutlierScreen setReferenceCol(String value) {
    return StageParams.set(this, referenceCol(), value);
  }

  /** The output column of the die's score; {@code score} by default. */
  public Param<String> scoreCol() {
    return new Param<>(
        this,
        "scoreCol",
        "The output column for the die's highest score under any rule, as a multiple of that rule's"
            + " limit. From 1 up, the die is flagged. An empty name leaves it out.");
  }

  /** Gets {@link #scoreCol()}. */
  public String getScoreCol() {
    return getOrDefault(scoreCol());
  }

  /** Sets {@link #scoreCol()}. */
  public OutlierScreen setScoreCol(String value) {
    return StageParams.set(this, scoreCol(), value);
  }

  /** The output column with 1 for a flagged die; {@code prediction} by default. */
  public Param<String> predictionCol() {
    return new Param<>(
        this,
        "predictionCol",
        "The output column that is 1 for a flagged die, 0 for one that passes the screen, and null"
            + " for one that was not screened. An empty name leaves it out.");
  }

  /** Gets {@link #predictionCol()}. */
  public String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** Sets {@link #predictionCol()}. */
  public OutlierScreen setPredictionCol(String value) {
    return StageParams.set(this, predictionCol(), value);
  }

  /** The output column that says why a die is flagged; {@code reasons} by default. */
  public Param<String> reasonsCol() {
    return new Param<>(
        this,
        "reasonsCol",
        "The output column that says why a die is flagged. An empty name leaves it out.");
  }

  /** Gets {@link #reasonsCol()}. */
  public String getReasonsCol() {
    return getOrDefault(reasonsCol());
  }

  /** Sets {@link #reasonsCol()}. */
  public OutlierScreen setReasonsCol(String value) {
    return StageParams.set(this, reasonsCol(), value);
  }

  /** Sets {@link #inputCols()}. Give no column for bin maps, which have no tests. */
  public OutlierScreen setInputCols(String... value) {
    return StageParams.set(this, inputCols(), value);
  }

  private OutlierSettings settings() {
    LimitPolicy policy =
        OutlierSettings.policy(
            StageParams.ifSet(this, budget()), isSet(sigmas()) ? getSigmas() : null);
    return new OutlierSettings(
        OutlierSettings.rules(List.of(getRules())),
        policy,
        getBadShare(),
        getWindow(),
        getComponents());
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    if (dataset.isStreaming()) {
      throw new InputException(
          "Cannot screen a stream: that needs all dies of a lot at once. Screen whole lots in"
              + " foreachBatch.");
    }
    return StageCalls.run("Screening", this, dataset, () -> screen(dataset.toDF()));
  }

  private Dataset<Row> screen(Dataset<Row> given) {
    Dataset<Row> table = DeterministicTables.withSameRows(given);
    Warnings warnings = new Warnings();
    ReferenceLots reference = ReferenceLots.NONE;
    if (!getReferenceCol().isEmpty()) {
      Column marked = StageInput.binary(table.schema(), "reference", getReferenceCol());
      Column earlier = coalesce(marked.cast("boolean"), lit(false));
      DieTable dies = dies(table.where(earlier));
      reference = ReferenceLots.of(dies, dies.tests().names(), warnings);
      table = table.where(functions.not(earlier));
    }
    DieTable dies = dies(table).withTable(DeterministicTables.numbered(table, Outliers.ID));
    Outliers outliers = Outliers.of(dies.unsplit(), reference, settings());
    ScreenDoubts.check(
        outliers,
        FlagCounts.of(outliers.source(), outliers.settings().policies()),
        outliers.source().aggregate(TestSummaries::new),
        warnings);
    Logger log = LoggerFactory.getLogger(OutlierScreen.class);
    outliers.skipped().forEach((rule, why) -> log.info("Skipped {}: {}.", rule.word(), why.text()));
    StageCalls.log(this, warnings);
    Map<String, Column> outputs = new LinkedHashMap<>();
    outputs.put(getScoreCol(), col(DieTable.SCORE));
    outputs.put(getPredictionCol(), col(DieTable.PREDICTION));
    outputs.put(getReasonsCol(), col(Outliers.REASONS));
    return StageOutput.finish(outliers.scored().table(), outputs);
  }

  private DieTable dies(Dataset<Row> table) {
    DieTable dies = hasNoTests() ? StageInput.binMap(this, table) : StageInput.dies(this, table);
    return dies.withUnfiltered(Verdicts.byContent(table));
  }

  private boolean hasNoTests() {
    return StageInput.readsColumns(this) && getInputCols().length == 0;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StageCalls.check(this::settings);
    StageInput.key(this, schema);
    if (!hasNoTests()) {
      StageCalls.check(() -> StageInput.testFields(this, schema));
    }
    StructType scored = StageOutput.append(schema, getScoreCol(), DataTypes.DoubleType);
    scored = StageOutput.append(scored, getPredictionCol(), DataTypes.DoubleType);
    return StageOutput.append(scored, getReasonsCol(), DataTypes.StringType);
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
