package dev.waferscreen.internal.prepare;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.program.TestName;
import dev.waferscreen.internal.read.die.SameDies;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.ColumnRole;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.TestFilter;
import dev.waferscreen.internal.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** Which columns of a lot a model may learn from. */
public final class TestSelection {
  private TestSelection() {}

  /**
   * The wanted tests, and of those the ones that were run early enough.
   *
   * @param before the test that they must precede; empty for none
   * @param label the column of the labels, which may be that of one test step
   */
  static List<String> of(SameDies dies, ReadOptions options, String before, String label) {
    RawDies lot = dies.lot();
    List<String> tests = lot.tests(options);
    if (!before.isEmpty()) {
      List<String> columns = List.of(lot.table().columns());
      Set<String> earlier = Set.copyOf(columns.subList(0, columns.indexOf(before(lot, before))));
      tests = tests.stream().filter(earlier::contains).toList();
    }
    int step =
        dies.steps().indexOf(StringUtils.substringAfterLast(lot.find(label).orElse(""), "@"));
    if (step >= 0 && options.filter().features().isEmpty()) {
      Set<String> late = Set.copyOf(dies.steps().subList(Math.max(1, step), dies.steps().size()));
      tests =
          tests.stream()
              .filter(
                  test ->
                      !late.contains(ColumnMetadata.test(lot.table().schema().apply(test)).step()))
              .toList();
    }
    for (String named : options.filter().features()) {
      List<String> column = lot.find(named).stream().toList();
      ReadOptions alone = options.wanting(new TestFilter(column, List.of()), options.others());
      if (!lot.tests(alone).containsAll(column)) {
        throw Refusal.of(
            "Cannot use '%s' in --features: it is not numeric, or it is the label, a bin or part of"
                + " the key.",
            named);
      }
    }
    if (tests.isEmpty()) {
      throw Refusal.of(
          "Cannot find a numeric test%s: the columns are %s. Check --features and --exclude.",
          before.isEmpty() ? "" : " before '" + before + "'", Names.list(lot.names()));
    }
    return tests;
  }

  /** The test of {@code --before}, which may be given by its STDF number alone. */
  static String before(RawDies lot, String test) {
    Predicate<String> numbered =
        name -> test.matches("\\d+") && TestName.of(name).number().equals(test);
    return lot.find(test)
        .or(() -> lot.names().stream().filter(numbered).findFirst())
        .orElseGet(() -> lot.require("the --before test", test));
  }

  /** The role of each column, under the name that the files have for it. */
  public static Map<String, ColumnRole> roles(
      RawDies lot, ReadOptions options, List<String> tests) {
    Set<String> taken = Set.copyOf(tests);
    Map<String, ColumnRole> roles = new LinkedHashMap<>();
    for (StructField field : lot.table().schema().fields()) {
      String name = field.name();
      Optional<DieColumn> own =
          lot.roles().stream().filter(one -> one.column().equals(name)).findFirst();
      if (lot.spellings().containsKey(name)) {
        roles.put(name, ColumnRole.of(lot.spellings().get(name)));
      } else if (own.isPresent()) {
        List<String> spelled =
            lot.spellings().keySet().stream()
                .filter(one -> lot.spellings().get(one) == own.get())
                .sorted()
                .toList();
        (spelled.isEmpty() ? List.of(name) : spelled)
            .forEach(one -> roles.put(one, ColumnRole.of(own.get())));
      } else if (!name.startsWith(RawDies.PREFIX)) {
        ColumnRole role = options.role(field, Set.of());
        roles.put(
            name,
            taken.contains(name)
                ? ColumnRole.TEST
                : role == ColumnRole.TEST ? ColumnRole.OTHER : role);
      }
    }
    return roles;
  }

  /** The columns that neither describe the die nor are among the tests, each with the reason. */
  public static Map<String, String> leftOut(RawDies lot, ReadOptions options, List<String> tests) {
    Set<String> taken = Set.copyOf(tests);
    Set<String> wanted = Set.copyOf(lot.tests(options));
    Set<String> notTests = ColumnNames.notTests(lot.others());
    Map<String, String> reasons = new LinkedHashMap<>();
    for (StructField field : lot.others()) {
      String name = field.name();
      if (wanted.contains(name)) {
        reasons.put(name, "it was run too late to predict the label");
      } else if (Names.find(name, options.others()).isPresent()) {
        reasons.put(name, "it holds the label, the split or the batch");
      } else if (options.roles().of(name).filter(role -> role != ColumnRole.TEST).isPresent()) {
        reasons.put(name, "by --role");
      } else if (!(field.dataType() instanceof NumericType)) {
        reasons.put(name, "it is not numeric");
      } else {
        reasons.put(
            name,
            notTests.contains(name)
                ? "its name says that it is a bin, a place, a condition, a time, a count or an id"
                : "by --features or --exclude");
      }
    }
    reasons.keySet().removeAll(taken);
    return reasons;
  }
}
