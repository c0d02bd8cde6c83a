package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.check.AbsentTests;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.score.TestMatching;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/** A table in which a model finds its tests, though the table has some under other names. */
record RenamedTests(Dataset<Row> table, List<String> added) {
  /** The schema once the tests are added under the model's names. */
  static StructType schema(
      InputParams<?> model,
      StructType schema,
      FittedModel.Inputs inputs,
      List<String> needed,
      Set<String> dispensable) {
    StructType all = schema;
    for (String name : find(model, schema, inputs, needed, dispensable, new Warnings()).keySet()) {
      all = all.add(name, DataTypes.DoubleType);
    }
    return all;
  }

  static RenamedTests of(
      InputParams<?> model,
      Dataset<?> table,
      FittedModel.Inputs inputs,
      List<String> needed,
      Set<String> dispensable) {
    Warnings warnings = new Warnings();
    Map<String, Column> renamed =
        find(model, table.schema(), inputs, needed, dispensable, warnings);
    warnings.list().forEach(one -> LoggerFactory.getLogger(model.getClass()).warn(one.text()));
    return new RenamedTests(table.withColumns(renamed), List.copyOf(renamed.keySet()));
  }

  private static Map<String, Column> find(
      InputParams<?> model,
      StructType schema,
      FittedModel.Inputs inputs,
      List<String> needed,
      Set<String> dispensable,
      Warnings warnings) {
    if (!Stages.readsColumns(model)) {
      return Map.of();
    }
    Map<String, Column> renamed = TestMatching.renamed(schema, inputs, needed, warnings);
    for (String name : renamed.keySet()) {
      if (Names.find(name, List.of(schema.fieldNames())).isPresent()) {
        throw Refusal.of(
            "Cannot score with the column '%s': the model learned it from the step %s. Drop it, and"
                + " that step's column is used.",
            name, inputs.unscaled(name).step());
      }
    }
    Map<String, Column> empty = TestMatching.empty(schema, dispensable, renamed.keySet());
    if (!empty.isEmpty()) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "The table lacks %s, so its dies are scored without the guard there.",
          Names.list(empty.keySet()));
    }
    renamed.putAll(empty);
    return renamed;
  }

  /** A result without the tests that were added. */
  Dataset<Row> hide(Dataset<Row> result) {
    return result.drop(added.toArray(String[]::new));
  }

  /** Refuses a wafer that lacks a test, where the reader noted that some file does. */
  static void requireOnEveryWafer(DieTable dies) {
    List<String> patchy =
        dies.tests().definitions().stream()
            .filter(test -> test.lineage().patchy())
            .map(TestDefinition::name)
            .toList();
    if (patchy.isEmpty() || dies.table().isStreaming()) {
      return;
    }
    Column passed = Objects.requireNonNullElse(dies.unfiltered().passed(), lit(null));
    List<AbsentTests.Gap> gaps =
        AbsentTests.find(dies, patchy, dies.keys().wafer(), coalesce(passed, lit(true)));
    if (!gaps.isEmpty()) {
      AbsentTests.Gap gap = gaps.get(0);
      throw Refusal.of(
          "Cannot score the dies of %s: their file lacks the Cic's test %s. Filter them out, or fit"
              + " a model without the test.",
          KeyText.shown(gap.group()), Names.list(gap.tests()));
    }
  }
}
