package dev.waferscreen.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which column of a lot stands for a model's test. */
class TestMatchingTest {
  private final Warnings warnings = new Warnings();

  private static TestDefinition test(String name) {
    return TestDefinition.of(name, "A");
  }

  /** For each of the model's tests that is not read under its own name, the SQL that gives it. */
  private Map<String, String> renamed(List<TestDefinition> model, TestDefinition... lot) {
    StructType schema = new StructType().add("site", DataTypes.IntegerType);
    for (TestDefinition test : lot) {
      schema = schema.add(ColumnMetadata.of(test, DataTypes.FloatType));
    }
    FittedModel.Inputs inputs = FittedModel.Inputs.of(model, DriftScaling.NONE);
    Map<String, String> sql = new LinkedHashMap<>();
    TestMatching.renamed(schema, inputs, inputs.tests(), warnings)
        .forEach((name, column) -> sql.put(name, column.toString().replaceAll("`| AS .*", "")));
    return sql;
  }

  @Test
  void letterCaseDoesNotCount() {
    assertThat(renamed(List.of(test("102_leak")), test("102_LEAK"))).isEmpty();
    assertThat(warnings.list()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"900_leak", "102_leak_25C"})
  void aRenumberedOrRenamedTestIsTakenWithAWarning(String name) {
    assertThat(renamed(List.of(test("102_leak")), test(name)))
        .containsExactly(entry("102_leak", name));
    assertThat(warnings.list()).extracting(Warning::kind).containsExactly(Warning.Kind.SAME_TEST);
  }

  @Test
  void anUnrelatedTestIsNotTaken() {
    assertThat(renamed(List.of(test("102_leak")), test("102_current"))).isEmpty();
  }

  @Test
  void otherUnitsAreRefused() {
    assertThatThrownBy(() -> renamed(List.of(test("leak")), TestDefinition.of("leak", "mA")))
        .hasMessageContaining("Cannot mix the units 'A' and 'mA'");
  }

  @Test
  void aFormerNameFindsTheTestOnItsOwnSiteOnly() {
    TestDefinition merged =
        test("100_idd").formerly(List.of(new TestDefinition.FormerName("100_idd_ch2", List.of(2))));

    assertThat(renamed(List.of(test("100_idd_ch2")), merged).get("100_idd_ch2"))
        .containsIgnoringCase("site")
        .contains("2", "100_idd");
    assertThat(warnings.list()).isEmpty();
  }

  @Test
  void aModelFindsItsTestInATableThatHasItsFormerName() {
    TestDefinition named =
        test("7_idd").formerly(List.of(new TestDefinition.FormerName("7", List.of())));

    assertThat(renamed(List.of(named), test("7")).get("7_idd")).startsWith("coalesce(7");
  }

  @Test
  void theColumnOfTheModelsStepGoesBeforeTheBareName() {
    assertThat(
            renamed(
                List.of(test("idd").inStep("CP2")),
                test("idd").inStep("CP1"),
                test("idd@CP2").inStep("CP2")))
        .containsExactly(entry("idd", "idd@CP2"));
  }

  @Test
  void theSameTestsOfAnotherStepAreTakenWithAWarning() {
    assertThat(renamed(List.of(test("idd").inStep("CP1")), test("idd").inStep("CP2"))).isEmpty();
    assertThat(warnings.list())
        .singleElement()
        .asString()
        .contains("learned from the step CP1", "of the step CP2");
  }

  @Test
  void aModelOfTwoStepsNeverTakesOneStepForTheOther() {
    List<TestDefinition> model = List.of(test("idd").inStep("CP1"), test("idd@CP2").inStep("CP2"));

    assertThatThrownBy(() -> renamed(model, test("idd").inStep("CP2")))
        .hasMessageContaining("has it only for the step CP2");
  }
}
