package dev.waferscreen.internal.read.catalog;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Reads a Delta table that is named by its folder, or by folders and files in that. */
public final class DeltaLots {
  private DeltaLots() {}

  /** The rows whose files are among {@code wanted}, or lie in a folder that is. */
  public static RawDies read(
      SparkSession spark, Path root, List<Path> wanted, ReadOptions options) {
    Set<String> paths =
        wanted.stream().map(path -> path.toUri().getPath()).collect(Collectors.toSet());
    return TableLots.read(
        load(spark, root),
        file -> new InputFile(URI.create(file), InputFile.Format.TABLE),
        file -> wanted.contains(root) || isWithin(new Path(URI.create(file)), paths),
        Names.list(wanted.stream().map(HadoopPaths::forMessage).toList()),
        options);
  }

  private static boolean isWithin(Path file, Set<String> paths) {
    return HadoopPaths.withParents(file).anyMatch(at -> paths.contains(at.toUri().getPath()));
  }

  private static Snapshot load(SparkSession spark, Path root) {
    try {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      Class.forName("org.apache.spark.sql.delta.sources.DeltaDataSource", false, loader);
    } catch (ClassNotFoundException e) {
      throw Refusal.of(
          "Cannot read %s: it is a Delta table, whose files also hold deleted and replaced rows,"
              + " and Delta is not on the class path. Add delta-spark with --packages, and its"
              + " settings with --conf.",
          HadoopPaths.forMessage(root));
    }
    try {
      return Snapshot.ofDelta(spark, "spark_catalog.delta." + Names.quoted(root.toString()));
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      String cause = InputException.firstLine(e);
      throw Refusal.after(
          e, "Cannot read the Delta table %s: %s", HadoopPaths.forMessage(root), cause);
    }
  }
}
