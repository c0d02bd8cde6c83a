package dev.waferscreen.internal.read;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.SameTests;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.die.SameDies;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.TestFilter;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.StructField;

/**
 * Gives a test one column, though the files of a lot name it differently; see {@link SameTests}.
 */
final class TestRevisions {
  private final RawDies lot;
  private final Map<String, TestDefinition> tests = new LinkedHashMap<>();
  private final Map<String, BitSet> files = new HashMap<>();

  /** For each test that stays, the columns that hold its values. */
  private final Map<String, List<String>> columns = new HashMap<>();

  private TestRevisions(RawDies lot, ReadOptions options) {
    this.lot = lot;
    Map<String, BitSet> lower = new HashMap<>();
    for (String name : lot.tests(options.wanting(TestFilter.ALL, options.others()))) {
      tests.put(name, ColumnMetadata.test(lot.table().schema().apply(name)));
      columns.put(name, new ArrayList<>(List.of(name)));
      files.put(name, lower.computeIfAbsent(Names.lower(name), unused -> new BitSet()));
    }
    IdentityHashMap<Set<String>, BitSet> alike = new IdentityHashMap<>();
    for (int i = 0; i < lot.origins().size(); i++) {
      alike.computeIfAbsent(lot.origins().get(i).columns(), unused -> new BitSet()).set(i);
    }
    alike.forEach(
        (has, some) -> has.forEach(name -> lower.getOrDefault(name, new BitSet()).or(some)));
  }

  static RawDies unified(SameDies dies, ReadOptions options, Warnings warnings) {
    TestRevisions all = new TestRevisions(dies.lot(), options);
    options.sameTests().forEach(all::declare);
    for (TestDefinition test : List.copyOf(all.tests.values())) {
      test.lineage().former().forEach(former -> all.merge(test.name(), former.name()));
    }
    List<TestDefinition> inSteps =
        all.tests.values().stream()
            .filter(test -> !all.files(test.name()).isEmpty())
            .map(test -> test.inStep(dies.stepOfFile().get(all.files(test.name()).nextSetBit(0))))
            .toList();
    List<String> merged = new ArrayList<>();
    for (List<TestDefinition> same : SameTests.find(inSteps, test -> all.files(test.name()))) {
      same.subList(1, same.size()).forEach(other -> all.merge(same.get(0).name(), other.name()));
      merged.add(same.stream().map(TestDefinition::name).collect(Collectors.joining(" = ")));
    }
    if (!merged.isEmpty()) {
      warnings.add(
          Warning.Kind.SAME_TEST,
          "Tests that the files name or number differently are taken as one, under the first name:"
              + " %s. If they are not, read those files apart.",
          Names.list(merged));
    }
    return all.lot();
  }

  private BitSet files(String test) {
    return Objects.requireNonNull(files.get(test));
  }

  private void declare(String renamed, String old) {
    Optional<String> first = Names.find(old, tests.keySet());
    Optional<String> second = Names.find(renamed, tests.keySet());
    if (first.isPresent() && second.isPresent()) {
      if (files(first.get()).intersects(files(second.get()))) {
        throw Refusal.of("Cannot use --same-test %s=%s: one file has both tests.", old, renamed);
      }
      merge(first.get(), second.get());
    } else if (second.isPresent()) {
      List<TestDefinition.FormerName> former =
          List.of(new TestDefinition.FormerName(old, List.of()));
      tests.computeIfPresent(second.get(), (name, test) -> test.formerly(former));
    } else if (first.isEmpty()) {
      throw Refusal.of(
          "Cannot use --same-test %s=%s: the input has neither test.%s",
          old, renamed, Names.suggestion(renamed, tests.keySet()));
    }
  }

  private void merge(String name, String other) {
    TestDefinition test = tests.get(name);
    TestDefinition gone = test == null || name.equals(other) ? null : tests.remove(other);
    if (test != null && gone != null) {
      boolean listed = test.lineage().former().stream().anyMatch(one -> one.name().equals(other));
      tests.put(
          name,
          test.or(gone)
              .formerly(
                  listed ? List.of() : List.of(new TestDefinition.FormerName(other, List.of()))));
      files(name).or(files(other));
      Objects.requireNonNull(columns.get(name)).addAll(Objects.requireNonNull(columns.get(other)));
    }
  }

  /** A column that does not change is left as it is, so that Parquet is still read by columns. */
  private RawDies lot() {
    List<Column> selected = new ArrayList<>();
    boolean changed = false;
    for (StructField field : lot.table().schema().fields()) {
      TestDefinition test = tests.get(field.name());
      if (test != null) {
        TestDefinition noted =
            test.patchy(files(field.name()).cardinality() < lot.origins().size());
        Column[] values =
            Objects.requireNonNull(columns.get(field.name())).stream()
                .map(name -> col(Names.quoted(name)))
                .toArray(Column[]::new);
        boolean same = values.length == 1 && noted.equals(ColumnMetadata.test(field));
        changed |= !same;
        selected.add(
            same
                ? values[0]
                : coalesce(values)
                    .as(field.name(), ColumnMetadata.of(noted, field.dataType()).metadata()));
      } else if (!columns.containsKey(field.name())) {
        selected.add(col(Names.quoted(field.name())));
      }
    }
    return changed
        ? new RawDies(
            lot.table().select(selected.toArray(Column[]::new)),
            lot.roles(),
            lot.spellings(),
            lot.origins(),
            lot.narrow())
        : lot;
  }
}
