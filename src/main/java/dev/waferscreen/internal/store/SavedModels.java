package dev.waferscreen.internal.store;

import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.files.OwnFolders;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.format.SavedModelFormat;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds and reads a saved {@code CicModel}, for the commands and the data source. */
public final class SavedModels {
  /** The class that a saved model's metadata names. */
  private static final String MODEL_CLASS = "dev.waferscreen.ml.CicModel";

  private SavedModels() {}

  /** The model's own folder, or that of a result which holds one. */
  public static Path folder(String place, Configuration hadoop) throws IOException {
    Path folder = HadoopPaths.of(place, hadoop);
    FileSystem files = HadoopPaths.files(folder, hadoop);
    if (!files.exists(folder)) {
      throw Refusal.of("Cannot find the model %s.%s", place, InputFiles.suggestion(folder, files));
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
  public static FittedModel read(Path folder, Configuration hadoop) {
    return ModelFiles.read(folder, hadoop, MODEL_CLASS, SavedModelFormat::read);
  }
}
