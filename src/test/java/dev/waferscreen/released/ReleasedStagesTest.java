package dev.waferscreen.released;

import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.ml.CicSelector;
import dev.waferscreen.ml.CicSelectorModel;
import dev.waferscreen.ml.DriftScaler;
import dev.waferscreen.ml.JointCicClassifier;
import dev.waferscreen.ml.OutlierScreen;
import dev.waferscreen.ml.WeightedCicClassifier;
import dev.waferscreen.testing.Released;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ReleasedStagesTest {
  private static final String[] TESTS = {"a", "b"};
  private static Dataset<Row> lot;
  private static CicModel paper;
  private static CicModel weighted;
  private static CicModel joint;
  private static CicSelectorModel selector;

  @BeforeAll
  static void fit() {
    Row[] dies =
        IntStream.range(0, 200)
            .mapToObj(
                i ->
                    RowFactory.create(
                        "L",
                        "W" + i / 100,
                        i % 10,
                        i / 10,
                        i % 5 == 0 ? 1 : 0,
                        i % 5 == 0 ? 9.0 : i % 7,
                        i % 11.0))
            .toArray(Row[]::new);
    lot =
        TestSpark.table(
                "lot string, wafer string, x int, y int, label int, a double, b double", dies)
            .coalesce(1);
    paper = new CicClassifier().setInputCols(TESTS).setBatchCols("lot", "wafer").fit(lot);
    weighted = new WeightedCicClassifier().setInputCols(TESTS).fit(lot);
    joint = new JointCicClassifier().setInputCols(TESTS).setUsePlaces(false).setMaxCics(3).fit(lot);
    selector = new CicSelector().setInputCols(TESTS).setMethod("paper").fit(lot);
  }

  @Test
  void everyParamKeepsItsClassAndDefault() throws IOException, ReflectiveOperationException {
    List<Params> stages = new ArrayList<>(List.of(paper, weighted, selector));
    for (Class<?> type : ReleasedApiTest.mlTypes()) {
      boolean fitted = stages.stream().anyMatch(type::isInstance);
      if (Params.class.isAssignableFrom(type) && type.getConstructors().length > 0 && !fitted) {
        stages.add((Params) type.getConstructor().newInstance());
      }
    }
    Released params = new Released("params.txt");
    for (Params stage : stages) {
      String owner =
          stage.getClass().getSimpleName() + (stage.equals(weighted) ? "(weighted)" : "");
      for (Param<?> param : stage.params()) {
        params.promise(
            "%s.%s: %s, %s"
                .formatted(owner, param.name(), sparkClass(param), defaultOf(stage, param)));
      }
    }

    params.check();
  }

  @Test
  void everyDataFrameKeepsItsColumns() throws IOException {
    Released frames = new Released("frames.txt");
    Map<CicModel, String> kinds =
        Map.of(paper, "paper, by wafer", weighted, "weighted", joint, "joint");
    for (CicModel model : List.of(paper, weighted, joint)) {
      String owner = "CicModel(" + kinds.get(model) + ").";
      columns(frames, owner + "cics", model.cics());
      columns(frames, owner + "ranking", model.ranking());
      columns(frames, owner + "batchCutoffs", model.batchCutoffs());
      columns(frames, owner + "cutoffs", model.cutoffs());
      columns(
          frames,
          owner + "transform",
          model.copy(ParamMap.empty()).setReasonsCol("reasons").transform(lot));
    }
    columns(frames, "CicSelectorModel.transform", selector.transform(lot));
    columns(
        frames,
        "DriftScaler.transform",
        new DriftScaler().setInputCols(TESTS).setOutputCols("a_scaled", "b_scaled").transform(lot));
    columns(
        frames,
        "OutlierScreen.transform",
        new OutlierScreen().setInputCols(TESTS).setRules("pat").transform(lot));

    frames.check();
  }

  static void columns(Released released, String table, Dataset<Row> frame) {
    for (StructField field : frame.schema().fields()) {
      released.promise(table + ": " + field.name() + " " + field.dataType().catalogString());
    }
  }

  private static String sparkClass(Param<?> param) {
    Class<?> type = param.getClass();
    while (!type.getName().startsWith("org.apache.spark.")) {
      type = type.getSuperclass();
    }
    return type.getSimpleName();
  }

  private static String defaultOf(Params stage, Param<?> param) {
    if (!stage.hasDefault(param)) {
      return "no default";
    }
    Object value = stage.getDefault(param).get();
    return "default " + Arrays.deepToString(new Object[] {value}).replaceAll("^\\[|]$", "'");
  }
}
