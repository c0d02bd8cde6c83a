package dev.waferscreen.internal.source;

import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.read.LotFrames;
import dev.waferscreen.internal.read.options.ReadArguments;
import dev.waferscreen.internal.score.TableFrames;
import dev.waferscreen.internal.store.SavedModels;
import dev.waferscreen.internal.table.ModelTables;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** {@code spark.read.format("waferscreen")}, which reads a lot or a table of a saved model. */
public final class LotSource implements TableProvider, DataSourceRegister {
  private static final String MODEL_TABLE = "model-table";

  /** How the Python package asks a Connect server for the tests of a schema, given as JSON. */
  private static final String TESTS_OF = "tests-of";

  /** Spark makes a provider for each load, and asks it first for the schema and then the table. */
  private @Nullable SourceTable read;

  @Override
  public String shortName() {
    return "waferscreen";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    read = read(options);
    return read.schema();
  }

  @Override
  public SourceTable getTable(
      StructType schema, Transform[] partitioning, Map<String, String> options) {
    if (read == null) {
      throw Refusal.of(
          "Cannot use the format waferscreen to write, with a schema of yours, or for a lasting"
              + " table. It only reads, also into a temporary view.");
    }
    return read;
  }

  /** So that Spark brings a write straight to {@link #getTable}, where it is refused. */
  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  private static SourceTable read(CaseInsensitiveStringMap given) {
    Map<String, String> options = new TreeMap<>(given);
    List<String> inputs = new ArrayList<>();
    take(options, "path").ifPresent(inputs::add);
    take(options, "paths")
        .ifPresent(list -> Json.parse(list).forEach(path -> inputs.add(path.asText())));
    Optional<String> schema = take(options, TESTS_OF);
    if (schema.isPresent()) {
      List<String> tests = LotFrames.tests((StructType) DataType.fromJson(schema.get()));
      return small("tests", Table.of(tests).text("test", name -> name).build());
    }
    try {
      Optional<String> table = take(options, MODEL_TABLE);
      return table.isPresent() ? ofModel(inputs, table.get(), options) : lot(inputs, options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<String> take(Map<String, String> options, String name) {
    return options.keySet().stream()
        .filter(key -> ReadArguments.spells(key, name))
        .findFirst()
        .map(options::remove);
  }

  private static SourceTable lot(List<String> inputs, Map<String, String> options)
      throws IOException {
    SparkSession spark = SparkSession.active();
    if (inputs.size() == 1 && SavedModels.isAt(inputs.get(0), HadoopSettings.of(spark))) {
      throw Refusal.of(
          "Cannot read %s as a lot: it holds a model. Name one of its tables in the option %s,"
              + " such as cics.",
          inputs.get(0), MODEL_TABLE);
    }
    Warnings warnings = new Warnings();
    Dataset<Row> lot = LotFrames.read(spark, options, inputs, warnings);
    return new SourceTable(
        Names.list(inputs), lot, warnings.list().stream().map(Warning::text).toList());
  }

  private static SourceTable ofModel(List<String> inputs, String table, Map<String, String> others)
      throws IOException {
    ModelTables.Name name =
        Choices.parse(MODEL_TABLE, table.replace('_', '-'), ModelTables.Name.class);
    if (inputs.size() != 1 || !others.isEmpty()) {
      throw Refusal.of(
          "Cannot use %s: give it the folder of one model, and no other option.", MODEL_TABLE);
    }
    Configuration hadoop = HadoopSettings.of(SparkSession.active());
    FittedModel model = SavedModels.read(SavedModels.folder(inputs.get(0), hadoop), hadoop);
    return small(Names.list(inputs), ModelTables.of(model, name));
  }

  private static SourceTable small(String name, Table table) {
    return new SourceTable(name, TableFrames.of(table), List.of());
  }
}
