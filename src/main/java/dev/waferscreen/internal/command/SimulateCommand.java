package dev.waferscreen.internal.command;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.scan.WideDataFrames;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The {@code simulate} command: writes a simulated lot as Parquet, for trials and benchmarks. */
public final class SimulateCommand {
  /** The values in a file, which make about 64 MB. */
  private static final long VALUES_PER_FILE = 16_000_000;

  private SimulateCommand() {}

  /** Without {@code labelled}, the lot has no label column. */
  public record Request(
      Simulation simulation, boolean labelled, String folder, OutputFolder.IfExists earlier) {}

  public static String run(Job job, Request request) throws IOException {
    Simulation simulation = request.simulation;
    OutputFolder.Kind kind = OutputFolder.Kind.SIMULATED_LOT;
    try (OutputFolder out =
        new OutputFolder(request.folder, kind, request.earlier, List.of(), job.hadoop())) {
      job.progress("Simulating " + Numbers.of(simulation.wafers(), "wafer"));
      dies(job.spark(), simulation)
          .drop(request.labelled ? new String[0] : new String[] {DieColumn.LABEL.column()})
          .write()
          .option("parquet.enable.dictionary", false)
          .parquet(out.content().toString());
      String tests = Numbers.of(simulation.tests(), "test");
      return Numbers.format(
          "Simulated %s with %s in %s", Numbers.of(simulation.dies(), "die"), tests, out.commit());
    }
  }

  /** The same dies in the same partitions, on any cluster. */
  public static Dataset<Row> dies(SparkSession spark, Simulation simulation) {
    String key = "lot string, wafer int, x int, y int, label int";
    List<StructField> fields = new ArrayList<>(List.of(StructType.fromDDL(key).fields()));
    simulation.program().forEach(test -> fields.add(ColumnMetadata.of(test, DataTypes.FloatType)));
    StructType schema = DataTypes.createStructType(fields);
    long wafers = Math.max(1, VALUES_PER_FILE / ((long) simulation.diesPerWafer() * schema.size()));
    long files = (simulation.wafers() + wafers - 1) / wafers;
    SizeLimits.require(files, 1_000_000, "files of simulated dies", "Ask for fewer --dies.");
    JavaRDD<Object[]> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(LongStream.range(0, files).boxed().toList(), (int) files)
            .flatMap(file -> simulation.dies(file * wafers, (file + 1) * wafers))
            .map(SimulateCommand::row);
    return WideDataFrames.of(spark, rows, schema);
  }

  private static Object[] row(Simulation.Die die) {
    Object[] key = {die.lot(), die.wafer(), die.x(), die.y(), die.label()};
    Object[] cells = Arrays.copyOf(key, key.length + die.values().length);
    for (int test = 0; test < die.values().length; test++) {
      cells[key.length + test] = die.values()[test];
    }
    return cells;
  }
}
