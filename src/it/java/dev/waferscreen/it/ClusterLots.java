package dev.waferscreen.it;

import static org.apache.spark.sql.functions.expr;

import dev.waferscreen.internal.command.SimulateCommand;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.testing.SimulatedStdf;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Small lots of one product, in several files, so that a cluster has work to share out. */
final class ClusterLots {
  static final int WAFERS = 6;
  static final int STDF_FILES = 3;

  /** The ink maps of a table need to be told what STDF files state themselves. */
  static final String INK = "--ink-maps --notch top --x-direction right --y-direction up";

  private ClusterLots() {}

  private static Simulation simulation(int wafers, int seed) {
    return new Simulation(300L * wafers, 8, 300, Simulation.Defects.MIXED, 0, seed, 1);
  }

  /** Every file has dies of every wafer. */
  static void writeParquet(String folder) {
    SimulateCommand.dies(TestSpark.session(), simulation(WAFERS, 1))
        .withColumn("hard_bin", expr("if(pmod(hash(wafer, x, y), 13) = 0, 5, 1)"))
        .repartition(6)
        .write()
        .parquet(folder);
  }

  static void writeStdf(FileSystem disk, String folder) throws IOException {
    for (int seed = 1; seed <= STDF_FILES; seed++) {
      try (OutputStream out = disk.create(new Path(folder, "lot" + seed + ".stdf"))) {
        SimulatedStdf.write(simulation(WAFERS / STDF_FILES, seed), out);
      }
    }
  }
}
