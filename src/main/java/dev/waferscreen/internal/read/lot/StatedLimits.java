package dev.waferscreen.internal.read.lot;

import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Names;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.apache.spark.sql.types.StructField;

/**
 * The spec limits as one file states them, which may differ from those of the other files.
 *
 * @param tests by their names in lower case
 * @param changes by the same names, the limits that hold from a row of the file on
 */
public record StatedLimits(
    Map<String, TestDefinition> tests, Map<String, NavigableMap<Long, SpecLimits>> changes) {
  /** For a file whose own limits are not known. */
  public static final StatedLimits NONE = new StatedLimits(Map.of(), Map.of());

  public static StatedLimits of(List<TestDefinition> tests) {
    Map<String, TestDefinition> byName = new HashMap<>();
    tests.forEach(test -> byName.put(Names.lower(test.name()), test));
    return new StatedLimits(byName, Map.of());
  }

  public static StatedLimits ofColumns(List<StructField> columns) {
    return of(columns.stream().map(ColumnMetadata::test).toList());
  }

  /** Whether the file has a test under other limits than the usual ones, on any wafer. */
  public boolean differ(String name, TestDefinition usual) {
    TestDefinition own = tests.get(name);
    return own != null
        && (changes.containsKey(name)
            || !own.limits().equals(usual.limits())
            || !own.lineage().byWafer().equals(usual.lineage().byWafer()));
  }

  /** The limits of a test on a wafer that starts at this row; empty if the file lacks the test. */
  public Optional<SpecLimits> on(String name, TestDefinition.WaferStep wafer, long row) {
    Map.Entry<Long, SpecLimits> changed =
        changes.getOrDefault(name, Collections.emptyNavigableMap()).floorEntry(row);
    return Optional.ofNullable(tests.get(name))
        .map(test -> changed == null ? test.limitsOn(wafer) : changed.getValue());
  }
}
