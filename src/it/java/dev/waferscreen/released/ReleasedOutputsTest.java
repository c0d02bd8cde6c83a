package dev.waferscreen.released;

import static dev.waferscreen.released.ReleasedStagesTest.columns;
import static org.apache.spark.sql.functions.col;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.RelatedLots;
import dev.waferscreen.testing.Released;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasedOutputsTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String IRIS = "data-samples/iris.csv --label species --defective setosa";
  private final Released outputs = new Released("outputs.txt");
  @TempDir Path folder;

  @Test
  void everyResultKeepsItsFilesColumnsAndKeys() throws IOException {
    Path lot = folder.resolve("lot");
    Cli.ok("simulate --dies 1200 --tests 6 --defects clamp --out", lot);
    table("simulate", lot);
    Path imported = folder.resolve("imported");
    Cli.ok("import data-samples/sort.stdf.gz --features 100_* --out", imported);
    table("import", imported);

    export(
        "weighted",
        result(
            "run",
            lot,
            "--method weighted --pooling none --pat true --explain --min-batch-labels 1 --ink-maps"
                + " --notch bottom --x-direction right --y-direction up"));
    Path model = result("fit", IRIS, "--bins 5 --cics petal_length,petal_width --indicator qmax");
    export("qmax", model);
    result("score", IRIS, "--retune --batch 75 --model", model);
    result("rank", lot, "--method paper");
    joint();
    screen();
    steps();

    outputs.check();
  }

  private void joint() throws IOException {
    Path lot = folder.resolve("related");
    RelatedLots.of(300, 1).write().parquet(lot.toString());
    export("joint", result("run --method joint", lot, "--max-cics 60 --explain"));
    // Only the models of earlier releases have a combined test of the kind nearest.
    export("joint", Path.of("src/test/resources/stored/2/joint"));
  }

  /** Wafer 2 and site 1 stand apart, so that those lists have an entry. */
  private void screen() throws IOException {
    Path lot = folder.resolve("binned");
    Dataset<Row> dies = TestSpark.smallLot();
    String test = Lots.tests(dies)[0];
    dies.selectExpr("*", "x % 2 site", "if(wafer = 2 and x % 2 = 1 and y < 9, 5, 1) hard_bin")
        .withColumn(test, col(test).plus(col("site").multiply(1000)))
        .write()
        .parquet(lot.toString());
    result("screen", lot, "--ink-maps --notch bottom --x-direction right --y-direction up");
  }

  private void steps() throws IOException {
    Path files = Path.of("src/test/resources/cases/second_insertion/odd");
    keys("inspect data: $", JSON.readTree(Cli.ok("inspect --format json", files)));
    Path imported = folder.resolve("steps");
    Cli.ok("import", files, "--out", imported);
    columns(outputs, "import of two steps, read", Floor.read(imported));
  }

  private Path result(String command, Object... args) throws IOException {
    Path out = folder.resolve(command.replace(" ", ""));
    Cli.ok(command, Cli.words(args), "--out", out);
    List<String> names;
    try (Stream<Path> files = Files.list(out)) {
      names =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> !name.startsWith("."))
              .sorted()
              .toList();
    }
    for (String name : names) {
      Path file = out.resolve(name);
      String output = command + " " + name + (Files.isDirectory(file) ? "/" : "");
      outputs.promise(output);
      if (name.endsWith(".csv")) {
        header(output, file);
      } else if (name.endsWith(".json")) {
        keys(output + ": $", JSON.readTree(file.toFile()));
      } else if (List.of("predictions", "limits").contains(name)) {
        table(output, file);
      }
    }
    return out;
  }

  /** Scripts count the columns of a CSV file, so a new one can only come last. */
  private void header(String output, Path file) throws IOException {
    String[] columns = Files.readAllLines(file).get(0).split(",", -1);
    for (int i = 0; i < columns.length; i++) {
      outputs.promise(output + ": column " + (i + 1) + " is " + columns[i]);
    }
  }

  private void table(String output, Path parquet) {
    Dataset<Row> table = TestSpark.session().read().parquet(parquet.toString());
    // The manual keeps these columns for ourselves.
    Stream<String> ours = Stream.of(table.columns()).filter(name -> name.startsWith("__source_"));
    columns(outputs, output, table.drop(ours.toArray(String[]::new)));
  }

  private void export(String kind, Path model) throws IOException {
    keys("inspect " + kind + ": $", JSON.readTree(Cli.ok("inspect --format json", model)));
  }

  /** A null promises its key, and no type. The text "Infinity" stands for a number. */
  private void keys(String path, JsonNode node) {
    outputs.accept(path);
    if (node.isNull()) {
      outputs.promise(path);
    } else if (node.asText().equals("Infinity")) {
      outputs.promise(path + " number");
    } else {
      outputs.promise(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    }
    if (node.isArray()) {
      node.forEach(item -> keys(path + "[]", item));
    } else {
      node.fieldNames().forEachRemaining(key -> keys(path + "." + key, node.get(key)));
    }
  }
}
