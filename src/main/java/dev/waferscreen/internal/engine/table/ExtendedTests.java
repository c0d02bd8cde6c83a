package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/**
 * A table's tests together with computed values that a model reads like tests, such as a die's x or
 * its difference from its neighbours. In any list of names, the computed ones must come last.
 *
 * @param computed the computed values, by name
 */
public record ExtendedTests(TestColumns base, Map<String, Column> computed) implements TestColumns {
  @Override
  public List<String> names() {
    return base.names();
  }

  @Override
  public Column values(List<String> names) {
    List<String> tests = inBase(names);
    Column[] rest =
        names.stream()
            .skip(tests.size())
            .map(name -> coalesce(computed.get(name), lit(Double.NaN)))
            .toArray(Column[]::new);
    if (rest.length == 0) {
      return base.values(tests);
    }
    return tests.isEmpty()
        ? functions.array(rest)
        : functions.concat(base.values(tests), functions.array(rest));
  }

  /** The leading names, which are tests of the table itself. */
  List<String> inBase(List<String> names) {
    return names.stream().takeWhile(name -> !computed.containsKey(name)).toList();
  }

  @Override
  public TestColumns unscaled() {
    return base.unscaled();
  }

  @Override
  public List<TestDefinition> definitions() {
    return base.definitions();
  }
}
