package dev.waferscreen.internal.store;

import dev.waferscreen.internal.files.FolderMarkers;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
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

  /** Any of these shows a model, in a result or in a folder of its own. */
  private static final List<String> MODEL_FILES =
      List.of("model/metadata", "model/data", ModelFiles.DATA, ModelFiles.PARAMS, ModelFiles.DONE);

  private SavedModels() {}

  /** The model's own folder, or that of a result which holds one. */
  public static Path folder(String path, Configuration hadoop) throws IOException {
    Path folder = HadoopPaths.of(path, hadoop);
    FileSystem files = HadoopPaths.fileSystem(folder, hadoop);
    if (!files.exists(folder)) {
      throw Refusal.of("Cannot find the model %s.%s", path, InputFiles.suggestion(folder, files));
    }
    FolderMarkers.requireFinished(files, folder);
    return files.exists(new Path(folder, "model")) ? new Path(folder, "model") : folder;
  }

  /** Whether a folder holds a model, or what is left of one. */
  public static boolean isAt(String path, Configuration hadoop) throws IOException {
    if (InputFile.namesTable(path)) {
      return false;
    }
    Path folder = HadoopPaths.of(path, hadoop);
    FileSystem files = HadoopPaths.fileSystem(folder, hadoop);
    if (!files.exists(folder) || !files.getFileStatus(folder).isDirectory()) {
      return false;
    }
    for (String file : MODEL_FILES) {
      if (files.exists(new Path(folder, file))) {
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
