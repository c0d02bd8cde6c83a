package dev.waferscreen.job;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.export.Export;
import dev.waferscreen.io.file.Places;
import dev.waferscreen.io.file.Sources;
import dev.waferscreen.ml.Models;
import dev.waferscreen.report.Terminal;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The {@code inspect} command, which starts no Spark. */
public final class Inspection {
  /** The forms of a model. */
  public enum Format {
    TEXT,
    JSON,
    SQL
  }

  /** What an SQL expression gives. */
  public enum Value {
    PREDICTION,
    SCORE
  }

  private Inspection() {}

  public static String run(
      String model, Format format, Export.Dialect dialect, Value value, Configuration hadoop)
      throws IOException {
    Screen screen = Models.read(modelFolder(model, hadoop), hadoop);
    return switch (format) {
      case TEXT -> Terminal.model(screen);
      case JSON -> Export.json(screen);
      case SQL ->
          value == Value.SCORE
              ? Export.sqlScore(screen, dialect)
              : Export.sqlPrediction(screen, dialect);
    };
  }

  /** The model's own folder, or that of a result which holds one. */
  static Path modelFolder(String place, Configuration hadoop) throws IOException {
    Path folder = Places.of(place, hadoop);
    FileSystem files = Places.files(folder, hadoop);
    if (!files.exists(folder)) {
      throw new InputException(
          "Cannot find the model " + place + "." + Sources.suggestion(folder, files));
    }
    return files.exists(new Path(folder, "model")) ? new Path(folder, "model") : folder;
  }
}
