package dev.waferscreen.internal.prepare;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.program.TestName;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.TestFilter;
import dev.waferscreen.internal.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** Chooses the columns that a job takes as tests, and says why each other column is left out. */
public final class TestSelection {
  private TestSelection() {}

  /**
   * The wanted tests that were run early enough to predict the label.
   *
   * @param before the test that they must precede; empty for none
   * @param label the column of the labels, which may be that of one test step
   */
  static List<String> of(ResolvedDies resolved, ReadOptions options, String before, String label) {
    RawDies dies = resolved.rows();
    List<String> tests = dies.tests(options);
    if (!before.isEmpty()) {
      List<String> columns = List.of(dies.table().columns());
      Set<String> earlier = Set.copyOf(columns.subList(0, columns.indexOf(before(dies, before))));
      tests = tests.stream().filter(earlier::contains).toList();
    }
    int step = resolved.steps().indexOf(TestName.stepOf(dies.find(label).orElse("")));
    if (step >= 0 && options.filter().features().isEmpty()) {
      Set<String> late =
          Set.copyOf(resolved.steps().subList(Math.max(1, step), resolved.steps().size()));
      Predicate<String> isLate =
          test -> late.contains(ColumnMetadata.test(dies.field(test)).step());
      tests = tests.stream().filter(isLate.negate()).toList();
    }
    for (String named : options.filter().features()) {
      List<String> column = dies.find(named).stream().toList();
      ReadOptions alone = options.withTests(new TestFilter(column, List.of()), options.reserved());
      if (!dies.tests(alone).containsAll(column)) {
        throw Refusal.of(
            "Cannot use '%s' in --features: it is not numeric, or it is the label, a bin or part of"
                + " the key.",
            named);
      }
    }
    if (tests.isEmpty()) {
      throw Refusal.of(
          "Cannot find a numeric test%s: the columns are %s. Check --features and --exclude.",
          before.isEmpty() ? "" : " before '" + before + "'", Names.list(dies.names()));
    }
    return tests;
  }

  /** The test of {@code --before}, which may be given by its STDF number alone. */
  static String before(RawDies dies, String test) {
    Predicate<String> numbered =
        name -> test.matches("\\d+") && TestName.of(name).number().equals(test);
    return dies.find(test)
        .or(() -> dies.names().stream().filter(numbered).findFirst())
        .orElseGet(() -> dies.require("the --before test", test));
  }

  /** The role of each column, under the name that the files have for it. */
  public static Map<String, ColumnRole> roles(
      RawDies dies, ReadOptions options, List<String> tests) {
    Set<String> taken = Set.copyOf(tests);
    Map<String, ColumnRole> roles = new LinkedHashMap<>();
    for (StructField field : dies.fields()) {
      String name = field.name();
      Optional<DieColumn> own = dies.roleOf(name);
      if (dies.spellings().containsKey(name)) {
        roles.put(name, ColumnRole.of(dies.spellings().get(name)));
      } else if (own.isPresent()) {
        Map<String, DieColumn> spelled = new TreeMap<>(dies.spellings());
        spelled.values().removeIf(role -> role != own.get());
        (spelled.isEmpty() ? Set.of(name) : spelled.keySet())
            .forEach(shown -> roles.put(shown, ColumnRole.of(own.get())));
      } else if (!name.startsWith(RawDies.PREFIX)) {
        ColumnRole role = options.role(field);
        ColumnRole ifLeftOut = role == ColumnRole.TEST ? ColumnRole.OTHER : role;
        roles.put(name, taken.contains(name) ? ColumnRole.TEST : ifLeftOut);
      }
    }
    return roles;
  }

  /** The columns that neither describe the die nor are among the tests, each with the reason. */
  public static Map<String, String> leftOut(RawDies dies, ReadOptions options, List<String> tests) {
    Set<String> taken = Set.copyOf(tests);
    Set<String> wanted = Set.copyOf(dies.tests(options));
    Set<String> notTests = ColumnNames.notTests(dies.otherColumns());
    Map<String, String> reasons = new LinkedHashMap<>();
    for (StructField field : dies.otherColumns()) {
      String name = field.name();
      if (wanted.contains(name)) {
        reasons.put(name, "it was run too late to predict the label");
      } else if (Names.find(name, options.reserved()).isPresent()) {
        reasons.put(name, "it holds the label, the split or the batch");
      } else if (options.roles().of(name).filter(role -> role != ColumnRole.TEST).isPresent()) {
        reasons.put(name, "by --role");
      } else if (!(field.dataType() instanceof NumericType)) {
        reasons.put(name, "it is not numeric");
      } else if (notTests.contains(name)) {
        reasons.put(
            name, "its name says that it is a bin, a place, a condition, a time, a count or an id");
      } else {
        reasons.put(name, "by --features or --exclude");
      }
    }
    reasons.keySet().removeAll(taken);
    return reasons;
  }
}
