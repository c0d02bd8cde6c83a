package example;

import dev.waferscreen.core.export.PortableModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Scores one die with no Spark. */
public final class ScoreDie {
  private ScoreDie() {}

  /** Takes an exported model of the Iris table, and a petal's length and width. */
  public static void main(String[] args) throws IOException {
    PortableModel model = PortableModel.fromJson(Files.readString(Path.of(args[0])));
    Map<String, Double> die =
        Map.of("petal_length", Double.valueOf(args[1]), "petal_width", Double.valueOf(args[2]));
    System.out.println("score " + model.score(die) + ", flagged " + model.flags(die));
  }
}
