package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/** Tests, and further values that are read like tests. In any list of names those come last. */
public record ExtendedTests(TestColumns base, Map<String, Column> further) implements TestColumns {
  @Override
  public List<String> names() {
    return base.names();
  }

  @Override
  public Column values(List<String> names) {
    List<String> tests = names.stream().takeWhile(name -> !further.containsKey(name)).toList();
    Column[] rest =
        names.stream()
            .skip(tests.size())
            .map(name -> coalesce(further.get(name), lit(Double.NaN)))
            .toArray(Column[]::new);
    if (rest.length == 0) {
      return base.values(tests);
    }
    return tests.isEmpty()
        ? functions.array(rest)
        : functions.concat(base.values(tests), functions.array(rest));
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
