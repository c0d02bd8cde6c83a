package dev.waferscreen.ml;

import dev.waferscreen.testing.Manual;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;

/** Writes the manual's page of Params from the stages. */
class ParamsPageTest {
  private static final String HEAD =
      """
      # Params

      <!-- ParamsPageTest writes this page from the code: do not edit it. -->

      These are the settings of the [stages](../how-to/pipelines.md#the-stages). Each has a setter in Java, such as `setMaxTests`, and is a
      keyword in Python. A model has those of its estimator that it needs to score and to retune. A stage is listed in several sections, since
      a Param that stages share stands once.
      """;

  private static List<Params> stages() throws ReflectiveOperationException {
    List<Params> stages = new ArrayList<>();
    for (Class<?> type : ListedStages.all()) {
      if (!Model.class.isAssignableFrom(type)) {
        stages.add((Params) type.getConstructor().newInstance());
      }
    }
    return stages;
  }

  private static String row(Params stage, Param<Object> param) {
    String usual =
        stage.hasDefault(param) ? "`" + param.jsonEncode(stage.getDefault(param).get()) + "`" : "";
    return "| `" + param.name() + "` | " + usual + " | " + Manual.cell(param.doc()) + " |";
  }

  @Test
  void thePageListsEveryParam() throws Exception {
    Map<String, List<String>> stagesByRow = new LinkedHashMap<>();
    for (Params stage : stages()) {
      for (Param<?> param : stage.params()) {
        stagesByRow
            .computeIfAbsent(row(stage, stage.getParam(param.name())), unused -> new ArrayList<>())
            .add(stage.getClass().getSimpleName());
      }
    }
    Map<List<String>, List<String>> sections = new LinkedHashMap<>();
    stagesByRow.forEach(
        (row, stages) -> sections.computeIfAbsent(stages, unused -> new ArrayList<>()).add(row));
    StringBuilder page = new StringBuilder(HEAD);
    sections.entrySet().stream()
        .sorted(Comparator.comparingInt(section -> -section.getKey().size()))
        .forEach(
            section ->
                page.append("\n## ")
                    .append(String.join(", ", section.getKey()))
                    .append("\n\n| Param | Default | Meaning |\n|---|---|---|\n")
                    .append(String.join("\n", section.getValue()))
                    .append('\n'));

    Manual.requireGenerated(Path.of("docs/reference/params.md"), page.toString());
  }
}
