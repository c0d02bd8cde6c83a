package dev.waferscreen.internal.command;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.files.OwnFolders;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.model.format.ScreenFormat;
import dev.waferscreen.internal.persist.ModelFiles;
import dev.waferscreen.internal.text.Refusals;
import dev.waferscreen.ml.CicModel;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.SparkSession;

/** The way of the commands and the data source to and from a saved {@link CicModel}. */
public final class SavedModels {
  private SavedModels() {}

  /** The model's own folder, or that of a result which holds one. */
  public static Path folder(String place, Configuration hadoop) throws IOException {
    Path folder = HadoopPaths.of(place, hadoop);
    FileSystem files = HadoopPaths.files(folder, hadoop);
    if (!files.exists(folder)) {
      throw Refusals.of("Cannot find the model %s.%s", place, InputFiles.suggestion(folder, files));
    }
    OwnFolders.requireWhole(files, folder);
    return files.exists(new Path(folder, "model")) ? new Path(folder, "model") : folder;
  }

  /** Whether a place holds a model, or what is left of one. */
  public static boolean isAt(String place, Configuration hadoop) throws IOException {
    if (InputFile.namesTable(place)) {
      return false;
    }
    Path folder = HadoopPaths.of(place, hadoop);
    FileSystem files = HadoopPaths.files(folder, hadoop);
    if (!files.exists(folder) || !files.getFileStatus(folder).isDirectory()) {
      return false;
    }
    for (String sign :
        List.of(
            "model/metadata",
            "model/data",
            "data/model.jsonl",
            "metadata/part-00000",
            "metadata/_SUCCESS")) {
      if (files.exists(new Path(folder, sign))) {
        return true;
      }
    }
    return false;
  }

  /** Reads a model without starting Spark. */
  public static Screen read(Path folder, Configuration hadoop) {
    return ModelFiles.read(folder, hadoop, CicModel.class, ScreenFormat::read);
  }

  /** Saves a model that reads its tests from columns, with the Params that retune it alike. */
  static void save(Screen screen, SparkSession spark, Path folder) throws IOException {
    TuneSettings tuning = screen.cutoffs().settings();
    // A CicModel has no public constructor, so it is made as a loaded one is.
    CicModel model =
        ((ModelFiles.Reader<CicModel>) CicModel.read())
            .build(Identifiable.randomUID("cicModel"), ScreenFormat.write(screen))
            .setObjective(tuning.objective().toString())
            .setBatchCols(tuning.batching().columns().toArray(String[]::new))
            .setBatchSize(tuning.batching().size())
            .setMinBatchLabels(tuning.minBatchLabels());
    model.set(model.inputCols(), screen.inputs().tests().toArray(String[]::new));
    model.write().session(spark).save(folder.toString());
  }
}
