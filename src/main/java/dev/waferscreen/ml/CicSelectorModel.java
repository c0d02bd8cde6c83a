package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.internal.text.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import scala.collection.Seq;

/**
 * Gathers the selected tests in a vector, in the tester's units. MLlib's classifiers take no
 * missing value, so one becomes its test's mean over the training dies.
 */
public final class CicSelectorModel extends Model<CicSelectorModel>
    implements SelectorParams<CicSelectorModel>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final List<String> offered;
  private final List<String> selected;
  private final List<Double> means;

  /**
   * Always throws, since a model is fitted or loaded. Spark Connect lists only classes that have
   * such a constructor.
   */
  public CicSelectorModel() {
    throw new InputException(
        "Cannot make a CicSelectorModel by itself: fit a CicSelector, or load one.");
  }

  CicSelectorModel(String uid, List<String> offered, List<String> selected, List<Double> means) {
    this.uid = uid;
    this.offered = offered;
    this.selected = selected;
    this.means = means;
    StageParams.setDefaults(this);
  }

  /** The selected tests, best first, which is their order in the vector. */
  public List<String> selectedTests() {
    return selected;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return ConnectQueries.answer(this, dataset, question -> ConnectQueries.texts(selected))
        .orElseGet(() -> Refusal.namingParams(() -> gathered(dataset)));
  }

  private Dataset<Row> gathered(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    // A local copy keeps the model out of the closure.
    List<Double> fill = means;
    UDF1<Seq<Double>, Vector> gather =
        boxed -> {
          double[] values = DieTable.unbox(boxed);
          Arrays.setAll(values, i -> Double.isFinite(values[i]) ? values[i] : fill.get(i));
          return Vectors.dense(values);
        };
    Map<String, Column> standIns = tests().standIns(dataset.schema());
    Dataset<Row> table = dataset.withColumns(standIns);
    Column vector =
        udf(gather, SQLDataTypes.VectorType()).apply(tests().in(table.schema()).values(selected));
    Metadata slots = StageOutput.vectorField(getOutputCol(), selected).metadata();
    return table
        .select(col("*"), vector.as(getOutputCol(), slots))
        .drop(standIns.keySet().toArray(String[]::new));
  }

  private ModelTests tests() {
    List<TestDefinition> all = offered.stream().map(name -> TestDefinition.of(name, "")).toList();
    return new ModelTests(this, FittedModel.Inputs.of(all, DriftScaling.NONE), selected, Set.of());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StageCalls.check(() -> tests().check(schema));
    // This refuses a name that is taken.
    StageOutput.append(schema, getOutputCol(), SQLDataTypes.VectorType());
    return schema.add(StageOutput.vectorField(getOutputCol(), selected));
  }

  @Override
  public CicSelectorModel copy(ParamMap extra) {
    return copyValues(new CicSelectorModel(uid, offered, selected, means), extra)
        .setParent(parent());
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public String toString() {
    return "CicSelectorModel: uid=" + uid + ", tests=" + selected.size();
  }

  @Override
  public MLWriter write() {
    ObjectNode node = Json.object();
    node.set("tests", Json.texts(offered));
    node.set("selected", Json.texts(selected));
    node.set("means", Json.array(means, Json.NODES::numberNode));
    return new ModelFiles.Writer(this, node, 1);
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<CicSelectorModel> read() {
    return new ModelFiles.Reader<>(CicSelectorModel.class) {
      @Override
      public CicSelectorModel build(String uid, JsonNode node) {
        return new CicSelectorModel(
            uid,
            Json.list(node, "tests", JsonNode::asText),
            Json.list(node, "selected", JsonNode::asText),
            Json.list(node, "means", JsonNode::asDouble));
      }
    };
  }

  /** Loads a stage that {@code save} wrote. */
  public static CicSelectorModel load(String path) {
    return read().load(path);
  }
}
