package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.check.AbsentTests;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.score.TestMatching;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Finds a fitted model's tests in a new table. Where the table has a test under another name, a
 * stand-in column gives it under the model's name while the stage works.
 *
 * @param inputs all tests that the model was offered
 * @param needed those that it reads
 * @param optional those that only a guard watches, and that a table may lack
 */
record ModelTests(
    InputParams<?> stage, FittedModel.Inputs inputs, List<String> needed, Set<String> optional) {
  /** Refuses a schema that lacks a needed test. */
  void check(StructType schema) {
    StructType complete = schema;
    for (String name : standIns(schema, new Warnings()).keySet()) {
      complete = complete.add(name, DataTypes.DoubleType);
    }
    in(complete);
  }

  /** The tests of a table that has its stand-ins. */
  TestColumns in(StructType schema) {
    return StageInput.readsColumns(stage)
        ? TestColumns.inColumns(schema, needed)
        : TestColumns.inVector(schema, stage.getFeaturesCol(), inputs.tests());
  }

  /** The columns to add to a table, by the model's names. Each guess is logged. */
  Map<String, Column> standIns(StructType schema) {
    Warnings warnings = new Warnings();
    Map<String, Column> standIns = standIns(schema, warnings);
    StageCalls.log(stage, warnings);
    return standIns;
  }

  private Map<String, Column> standIns(StructType schema, Warnings warnings) {
    if (!StageInput.readsColumns(stage)) {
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
    Map<String, Column> empty = TestMatching.empty(schema, optional, renamed.keySet());
    if (!empty.isEmpty()) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "The table lacks %s, so its dies are scored without the guard there.",
          Listing.of(empty.keySet()));
    }
    renamed.putAll(empty);
    return renamed;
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
    Column passed = dies.unfiltered().verdicts();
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
