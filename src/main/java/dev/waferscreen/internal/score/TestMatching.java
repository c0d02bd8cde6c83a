package dev.waferscreen.internal.score;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.SameTests;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.program.TestName;
import dev.waferscreen.internal.text.Names;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Finds a model's tests in a table that may name them differently; see {@link SameTests}. */
public final class TestMatching {
  private final StructType schema;
  private final FittedModel.Inputs model;
  private final Warnings warnings;
  private final Map<String, TestDefinition> present = new LinkedHashMap<>();

  private TestMatching(StructType schema, FittedModel.Inputs model, Warnings warnings) {
    this.schema = schema;
    this.model = model;
    this.warnings = warnings;
    for (StructField field : schema.fields()) {
      if (field.dataType() instanceof NumericType) {
        present.putIfAbsent(Names.lower(field.name()), ColumnMetadata.test(field));
      }
    }
  }

  /**
   * For each {@code needed} test that the table has under another name, its values under the
   * model's name. Units that disagree are refused. A test that is not found at all is left to the
   * caller.
   */
  public static Map<String, Column> renamed(
      StructType schema, FittedModel.Inputs model, List<String> needed, Warnings warnings) {
    TestMatching tests = new TestMatching(schema, model, warnings);
    Map<String, Column> renamed = new LinkedHashMap<>();
    boolean complete =
        needed.stream().allMatch(name -> tests.present.containsKey(Names.lower(name)));
    Map<String, TestDefinition> revised = complete ? Map.of() : tests.revised();
    for (String name : needed) {
      TestDefinition test = model.unscaled(name);
      TestDefinition same = tests.inItsStep(test);
      if (same == null) {
        Optional<TestDefinition> alike = Optional.ofNullable(revised.get(name));
        tests
            .formerly(test)
            .or(() -> alike.map(found -> tests.guessed(test, found)))
            .ifPresent(values -> renamed.put(name, values));
      } else if (same.name().equalsIgnoreCase(name)) {
        test.requireSameUnits(same);
      } else {
        renamed.put(name, tests.values(test, same));
      }
    }
    return renamed;
  }

  /** A column of nulls for each test that the table lacks, even as {@link #renamed}. */
  public static Map<String, Column> empty(
      StructType schema, Set<String> tests, Set<String> renamed) {
    List<String> columns = List.of(schema.fieldNames());
    Map<String, Column> empty = new TreeMap<>();
    tests.stream()
        .filter(name -> !renamed.contains(name) && Names.find(name, columns).isEmpty())
        .forEach(name -> empty.put(name, lit(null).cast("double")));
    return empty;
  }

  /**
   * The table's test of the same name, or null. The column of the model's own test step, such as
   * {@code idd@CP2}, goes before the bare name.
   */
  private @Nullable TestDefinition inItsStep(TestDefinition test) {
    String bare = StringUtils.removeEnd(test.name(), TestName.inStep("", test.step()));
    TestDefinition own = present.get(Names.lower(TestName.inStep(bare, test.step())));
    TestDefinition found = own != null ? own : present.get(Names.lower(bare));
    if (found == null || test.step().isEmpty() || found.step().equals(test.step())) {
      return found;
    }
    if (own == null && !bare.equals(test.name())) {
      return null;
    }
    if (found.step().isEmpty()) {
      return found;
    }
    if (model.definitions().containsKey(TestName.inStep(bare, found.step()))) {
      throw Refusal.of(
          "Cannot find the Cic's test '%s' of the step %s: the input has it only for the step %s.",
          bare, test.step(), found.step());
    }
    warnings.add(
        Warning.Kind.SAME_TEST,
        "The model learned from the step %s, and is given the same tests of the step %s.",
        test.step(),
        found.step());
    return found;
  }

  /**
   * Finds a test by a former name, either of the table's test or of the model's. A former name may
   * hold for some sites only.
   */
  private Optional<Column> formerly(TestDefinition test) {
    for (TestDefinition other : present.values()) {
      List<TestDefinition.FormerName> names =
          other.lineage().former().stream()
              .filter(former -> former.name().equalsIgnoreCase(test.name()))
              .toList();
      if (!names.isEmpty()) {
        boolean everywhere =
            names.stream().anyMatch(former -> former.sites().isEmpty())
                || schema.getFieldIndex(DieColumn.SITE.column()).isEmpty();
        Object[] sites = names.stream().flatMap(former -> former.sites().stream()).toArray();
        return Optional.of(
            everywhere
                ? values(test, other)
                : when(col(DieColumn.SITE.column()).isin(sites), values(test, other))
                    .as(test.name(), ColumnMetadata.metadata(other)));
      }
    }
    List<TestDefinition> old =
        test.lineage().former().stream()
            .map(former -> present.get(Names.lower(former.name())))
            .filter(Objects::nonNull)
            .toList();
    Column[] values = old.stream().map(former -> values(test, former)).toArray(Column[]::new);
    return old.stream()
        .findFirst()
        .map(first -> coalesce(values).as(test.name(), ColumnMetadata.metadata(first)));
  }

  /**
   * The table's tests that look like the model's in another revision of the test program, by the
   * model's names.
   */
  private Map<String, TestDefinition> revised() {
    Map<String, BitSet> sources = new HashMap<>();
    Map<String, TestDefinition> all = new LinkedHashMap<>();
    List<Collection<TestDefinition>> both = List.of(model.definitions().values(), present.values());
    for (int source = 0; source < 2; source++) {
      for (TestDefinition test : both.get(source)) {
        all.putIfAbsent(Names.lower(test.name()), test.inStep(""));
        sources.computeIfAbsent(Names.lower(test.name()), unused -> new BitSet()).set(source);
      }
    }
    Map<String, TestDefinition> revised = new HashMap<>();
    for (List<TestDefinition> pair :
        SameTests.find(
            List.copyOf(all.values()),
            test -> sources.getOrDefault(Names.lower(test.name()), new BitSet()))) {
      String step = model.unscaled(pair.get(0).name()).step();
      TestDefinition theirs = Objects.requireNonNull(present.get(Names.lower(pair.get(1).name())));
      if (step.isEmpty() || theirs.step().isEmpty() || step.equals(theirs.step())) {
        revised.put(pair.get(0).name(), theirs);
      }
    }
    return revised;
  }

  private Column guessed(TestDefinition test, TestDefinition found) {
    warnings.add(
        Warning.Kind.SAME_TEST,
        "The input lacks the model's test '%s', and '%s' is taken as the same test.",
        test.name(),
        found.name());
    return values(test, found);
  }

  private Column values(TestDefinition test, TestDefinition found) {
    test.requireSameUnits(found);
    return col(Names.quoted(found.name())).as(test.name(), ColumnMetadata.metadata(found));
  }
}
