package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * How to read a table's test values: from a numeric column per test, from one vector column, or
 * computed from one of those.
 */
public sealed interface TestColumns
    permits TestColumns.InColumns, TestColumns.InVector, ScaledTests, ExtendedTests {
  List<String> names();

  /** The values of some tests as an array of doubles, with NaN for null. */
  Column values(List<String> tests);

  /** The tests as the table has them. */
  default TestColumns unscaled() {
    return this;
  }

  /** Each test, with its units and limits where the table has them. */
  default List<TestDefinition> definitions() {
    return names().stream().map(name -> TestDefinition.of(name, "")).toList();
  }

  /** Up to {@code count} of the tests, evenly spaced, which mostly suffice to tell dies apart. */
  default List<String> evenlySpaced(int count) {
    List<String> all = names();
    return IntStream.range(0, count)
        .mapToObj(i -> all.get(i * all.size() / count))
        .distinct()
        .toList();
  }

  /** Whether a die has a value for any of these tests. */
  default Column hasAny(List<String> tests) {
    return tests.isEmpty() ? lit(false) : functions.exists(values(tests), TestColumns::isFinite);
  }

  /** This also rules out NaN, which Spark orders above infinity. */
  private static Column isFinite(Column value) {
    return functions.abs(value).lt(Double.POSITIVE_INFINITY);
  }

  /** As {@link #inColumns}, but allows no tests at all, as in a bin map. */
  static TestColumns ifAny(StructType schema, List<String> names) {
    return names.isEmpty() ? new InColumns(List.of(), List.of()) : inColumns(schema, names);
  }

  /** Numeric columns, by name. */
  static TestColumns inColumns(StructType schema, List<String> names) {
    requireCount(names.size());
    Set<String> seen = new HashSet<>();
    List<TestDefinition> definitions = new ArrayList<>();
    List<StructField> fields = fields(schema, names);
    for (int i = 0; i < names.size(); i++) {
      StructField field = fields.get(i);
      if (!(field.dataType() instanceof NumericType)) {
        throw Refusal.of(
            "Cannot use '%s' as a test: it is of type %s, not numeric.",
            field.name(), field.dataType().simpleString());
      }
      if (!seen.add(field.name())) {
        throw Refusal.of("Cannot use '%s' as a test twice.", field.name());
      }
      definitions.add(ColumnMetadata.test(field).named(names.get(i)));
    }
    return new InColumns(List.copyOf(names), definitions);
  }

  /** The fields of some tests, in any letter case. */
  static List<StructField> fields(StructType schema, List<String> tests) {
    Set<String> columns = new LinkedHashSet<>(List.of(schema.fieldNames()));
    return tests.stream()
        .map(test -> schema.apply(Choices.find("the test column", test, columns)))
        .toList();
  }

  /** The slots of a vector, named by its ML attributes or else by their index. */
  static TestColumns inVector(Dataset<Row> table, String column) {
    AttributeGroup group = AttributeGroup.fromStructField(vectorField(table.schema(), column));
    int size = group.size();
    if (size < 0) {
      Column vector = col(Names.quoted(column));
      List<Row> first = table.select(vector).where(vector.isNotNull()).takeAsList(1);
      size = first.isEmpty() ? 0 : first.get(0).<Vector>getAs(0).size();
    }
    requireCount(size);
    return new InVector(column, attributeNames(group).orElse(slotNames(size)));
  }

  /**
   * The slots of a vector for a model that was fitted to the tests {@code fitted}. Slots go by name
   * where the model and the vector both have names, and otherwise by index.
   */
  static TestColumns inVector(StructType schema, String column, List<String> fitted) {
    AttributeGroup group = AttributeGroup.fromStructField(vectorField(schema, column));
    boolean named = !fitted.equals(slotNames(fitted.size()));
    List<String> names = attributeNames(group).filter(unused -> named).orElse(fitted);
    if (group.size() >= 0) {
      InVector.requireSize(column, group.size(), names.size());
    }
    return new InVector(column, names);
  }

  static StructField vectorField(StructType schema, String column) {
    StructField field =
        schema.apply(Choices.find("the features column", column, List.of(schema.fieldNames())));
    if (!field.dataType().equals(SQLDataTypes.VectorType())) {
      throw Refusal.of(
          "Cannot use '%s' as featuresCol: it is of type %s, not a vector. Set inputCols for raw"
              + " columns.",
          column, field.dataType().simpleString());
    }
    return field;
  }

  private static List<String> slotNames(int size) {
    return IntStream.range(0, size).mapToObj(slot -> "[" + slot + "]").toList();
  }

  private static Optional<List<String>> attributeNames(AttributeGroup group) {
    if (group.attributes().isEmpty()) {
      return Optional.empty();
    }
    List<String> names =
        Stream.of(group.attributes().get())
            .map(Attribute::name)
            .filter(name -> name.isDefined())
            .map(name -> name.get())
            .distinct()
            .toList();
    return names.size() == group.size() ? Optional.of(names) : Optional.empty();
  }

  private static void requireCount(int tests) {
    if (tests == 0) {
      throw Refusal.of("Cannot find a numeric test: none was given.");
    }
    SizeLimits.require(
        tests,
        SizeLimits.TESTS,
        "tests",
        new Wording.Each(
            "Offer fewer with --features or --exclude.", "Offer fewer with inputCols."));
  }

  /** A column per test. */
  record InColumns(List<String> names, List<TestDefinition> definitions) implements TestColumns {
    @Override
    public Column hasAny(List<String> tests) {
      // One test is the usual case, so it is kept simple enough for Spark to compile.
      return tests.size() == 1
          ? coalesce(isFinite(col(Names.quoted(tests.get(0))).cast("double")), lit(false))
          : TestColumns.super.hasAny(tests);
    }

    @Override
    public Column values(List<String> tests) {
      Stream<Column> values = tests.stream().map(test -> col(Names.quoted(test)).cast("double"));
      Column[] filled =
          values.map(value -> coalesce(value, lit(Double.NaN))).toArray(Column[]::new);
      return functions.array(filled).cast(DataTypes.createArrayType(DataTypes.DoubleType, false));
    }
  }

  /** A dense or sparse vector. A null vector is a die with no values. */
  record InVector(String column, List<String> names) implements TestColumns {
    @Override
    public Column values(List<String> tests) {
      Map<String, Integer> slotOf = Names.indexes(names);
      int[] slots =
          tests.stream()
              .map(test -> Choices.find("the test", test, slotOf.keySet()))
              .mapToInt(slotOf::get)
              .toArray();
      // Local copies keep the names of all tests out of the closure.
      String name = column;
      int size = names.size();
      UDF1<Vector, double[]> pick =
          vector -> {
            double[] values = new double[slots.length];
            if (vector == null) {
              Arrays.fill(values, Double.NaN);
              return values;
            }
            requireSize(name, vector.size(), size);
            Arrays.setAll(values, i -> vector.apply(slots[i]));
            return values;
          };
      return udf(pick, DataTypes.createArrayType(DataTypes.DoubleType, false))
          .apply(col(Names.quoted(column)));
    }

    private static void requireSize(String column, int size, int expected) {
      if (size != expected) {
        throw Refusal.of(
            "Cannot use a vector of %s values in '%s': %s are expected.", size, column, expected);
      }
    }
  }
}
