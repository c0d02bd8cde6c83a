package dev.waferscreen.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The content of every file of a result, by its name. A folder of Parquet files counts as one, with
 * its rows in any order. Unlike a {@link Result}, it holds the command line, all but {@code --out}.
 */
record ResultFiles(Map<String, String> contents) {
  /** An STDF copy has the time of its making in the ATR that follows its FAR. */
  private static final int ATR_TIME = 10;

  /** Starts a command in this JVM, so that it runs while a cluster starts the same one. */
  static BackgroundTask<ResultFiles> local(FileSystem disk, String command) {
    String out = disk.getUri() + "/" + UUID.randomUUID();
    return new BackgroundTask<>(
        () -> {
          Cli.ok(command, "--out", out);
          return of(disk, out);
        });
  }

  static ResultFiles of(FileSystem disk, String folder) {
    Path out = new Path(folder);
    ResultFiles files = new ResultFiles(new TreeMap<>());
    try {
      files.add(disk, out, "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // A path may leave out the name node where the site's settings have it.
    String nameNode = disk.getUri().getAuthority();
    String outPath = "hdfs://" + out.toUri().getPath();
    files.contents.replaceAll((name, text) -> text.replace(nameNode, "").replace(outPath, "OUT"));
    return files;
  }

  private void add(FileSystem disk, Path folder, String prefix) throws IOException {
    for (FileStatus file : disk.listStatus(folder)) {
      String name = prefix + file.getPath().getName();
      if (file.isDirectory()) {
        add(disk, file.getPath(), name + "/");
      } else if (name.endsWith(".parquet")) {
        contents.computeIfAbsent(prefix, unused -> rows(disk.makeQualified(folder)));
      } else {
        try (InputStream in = disk.open(file.getPath())) {
          byte[] bytes = in.readAllBytes();
          contents.put(name, prefix.equals("stdf/") ? digest(bytes) : withoutStamps(bytes));
        }
      }
    }
  }

  private static String rows(Path folder) {
    Dataset<Row> table = TestSpark.session().read().parquet(folder.toString());
    return table.schema().json() + "\n" + String.join("\n", TestSpark.sorted(table));
  }

  private static String digest(byte[] stdf) {
    Arrays.fill(stdf, ATR_TIME, ATR_TIME + Integer.BYTES, (byte) 0);
    return DigestUtils.sha256Hex(stdf);
  }

  /**
   * MLlib gives each saved model the time and a random id, a model's checksum covers {@code --out},
   * and Spark names the Parquet files.
   */
  private static String withoutStamps(byte[] text) {
    return new String(text, UTF_8)
        .replaceAll(
            "\"(timestamp|crc32)\":\\d+|cicModel_\\p{XDigit}{12}|(?m:^.*\\.parquet\\n)", "");
  }

  /** The names that begin so. */
  List<String> in(String folder) {
    return contents.keySet().stream().filter(name -> name.startsWith(folder)).toList();
  }

  void assertEquals(ResultFiles expected) {
    assertThat(contents.keySet())
        .contains("summary.json", "report.html", "predictions/")
        .isEqualTo(expected.contents.keySet());
    expected.contents.forEach(
        (name, content) -> assertThat(contents.get(name)).as(name).isEqualTo(content));
  }
}
