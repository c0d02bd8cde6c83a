package dev.waferscreen.internal.read;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.SameTests;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;

/**
 * Merges the columns of a test that revisions of a program name differently. The evidence is {@code
 * --same-test}, then the former names in a column's metadata, and then the rule in {@link
 * SameTests}.
 */
final class TestRevisions {
  /** A test, with the files that have it and the columns that hold its values. */
  private static final class Merged {
    TestDefinition test;
    final BitSet files;
    final List<Column> columns = new ArrayList<>();

    Merged(TestDefinition test, BitSet files) {
      this.test = test;
      this.files = files;
      columns.add(col(Names.quoted(test.name())));
    }

    void addFormerName(String name) {
      test = test.formerly(List.of(new TestDefinition.FormerName(name, List.of())));
    }
  }

  private final RawDies dies;
  private final Map<String, Merged> tests = new LinkedHashMap<>();
  private final Set<String> absorbed = new HashSet<>();

  private TestRevisions(RawDies dies, ReadOptions options) {
    this.dies = dies;
    Map<String, BitSet> files = new HashMap<>();
    for (String name : dies.unfilteredTests(options)) {
      BitSet having = files.computeIfAbsent(Names.lower(name), unused -> new BitSet());
      tests.put(name, new Merged(ColumnMetadata.test(dies.field(name)), having));
    }
    // Files with one schema share one set of columns, which is then gone through only once.
    IdentityHashMap<Set<String>, BitSet> bySchema = new IdentityHashMap<>();
    for (int i = 0; i < dies.origins().size(); i++) {
      bySchema.computeIfAbsent(dies.origins().get(i).columns(), unused -> new BitSet()).set(i);
    }
    bySchema.forEach(
        (names, alike) -> names.forEach(name -> files.getOrDefault(name, new BitSet()).or(alike)));
  }

  static RawDies unified(ResolvedDies dies, ReadOptions options, Warnings warnings) {
    TestRevisions all = new TestRevisions(dies.rows(), options);
    options.sameTests().forEach(all::declare);
    for (TestDefinition test : all.tests.values().stream().map(merged -> merged.test).toList()) {
      test.lineage().former().forEach(former -> all.merge(test.name(), former.name()));
    }
    List<TestDefinition> inSteps =
        all.tests.values().stream()
            .filter(merged -> !merged.files.isEmpty())
            .map(merged -> merged.test.inStep(dies.stepOfFile().get(merged.files.nextSetBit(0))))
            .toList();
    List<String> found = new ArrayList<>();
    for (List<TestDefinition> same : SameTests.find(inSteps, test -> all.get(test.name()).files)) {
      same.forEach(other -> all.merge(same.get(0).name(), other.name()));
      found.add(same.stream().map(TestDefinition::name).collect(Collectors.joining(" = ")));
    }
    if (!found.isEmpty()) {
      warnings.add(
          Warning.Kind.SAME_TEST,
          "Tests that the files name or number differently are taken as one, under the first name:"
              + " %s. If they are not, read those files apart.",
          Listing.of(found));
    }
    return all.result();
  }

  private Merged get(String test) {
    return Objects.requireNonNull(tests.get(test));
  }

  private void declare(String renamed, String old) {
    Optional<String> first = Names.find(old, tests.keySet());
    Optional<String> second = Names.find(renamed, tests.keySet());
    if (first.isPresent() && second.isPresent()) {
      if (get(first.get()).files.intersects(get(second.get()).files)) {
        throw Refusal.of("Cannot use --same-test %s=%s: one file has both tests.", old, renamed);
      }
      merge(first.get(), second.get());
    } else if (second.isPresent()) {
      get(second.get()).addFormerName(old);
    } else if (first.isEmpty()) {
      throw Refusal.of(
          "Cannot use --same-test %s=%s: the input has neither test.%s",
          old, renamed, Names.suggestion(renamed, tests.keySet()));
    }
  }

  /** Lets one test absorb another, unless an earlier merge has absorbed either. */
  private void merge(String name, String other) {
    if (name.equals(other) || !tests.containsKey(name) || !tests.containsKey(other)) {
      return;
    }
    Merged kept = get(name);
    Merged gone = tests.remove(other);
    boolean listed =
        kept.test.lineage().former().stream().anyMatch(former -> former.name().equals(other));
    kept.test = kept.test.or(gone.test);
    if (!listed) {
      kept.addFormerName(other);
    }
    kept.files.or(gone.files);
    kept.columns.addAll(gone.columns);
    absorbed.add(other);
  }

  /** A column that does not change is left as it is, so that Parquet is still read by columns. */
  private RawDies result() {
    Map<String, Column> changed = new HashMap<>();
    tests.forEach(
        (name, merged) -> {
          StructField field = dies.field(name);
          TestDefinition test =
              merged.test.patchy(merged.files.cardinality() < dies.origins().size());
          if (merged.columns.size() > 1 || !test.equals(ColumnMetadata.test(field))) {
            Metadata metadata = ColumnMetadata.metadata(test);
            changed.put(name, coalesce(merged.columns.toArray(Column[]::new)).as(name, metadata));
          }
        });
    return dies.withTests(changed, absorbed);
  }
}
