package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Program;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results and lot tables through s3a, on the S3 server of moto on loopback. */
class S3IT {
  private static final String BUCKET = "s3a://fab/";
  private static final String STDF = "data-samples/sort.stdf.gz";

  private static Program server;
  private static FileSystem files;
  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    Path moto = SparkLine.CHECKOUT.resolve("target/moto");
    Program.run(SparkLine.CHECKOUT, "python3 -m venv", moto);
    Program.run(
        SparkLine.CHECKOUT,
        moto.resolve("bin/pip"),
        "install --quiet --no-compile moto[s3]==5.2.5 flask flask-cors");
    server =
        Program.start(
            SparkLine.CHECKOUT,
            Map.of("AWS_EC2_METADATA_DISABLED", "true"),
            moto.resolve("bin/moto_server"),
            "--host 127.0.0.1 --port 0");
    String endpoint = server.await("Running on (http://127\\.0\\.0\\.1:\\d+)\\s").group(1);
    HttpRequest bucket =
        HttpRequest.newBuilder(URI.create(endpoint + "/fab"))
            .version(HttpClient.Version.HTTP_1_1)
            .PUT(HttpRequest.BodyPublishers.noBody())
            .build();
    assertThat(
            HttpClient.newHttpClient()
                .send(bucket, HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(200);

    System.setProperty("com.amazonaws.sdk.disableEc2Metadata", "true");
    System.setProperty("waferscreen.s3.endpoint", endpoint);
    Configuration.addDefaultResource("loopback-s3.xml");
    Configuration hadoop = TestSpark.session().sparkContext().hadoopConfiguration();
    // They are where spark-submit would put them.
    Map.of("endpoint", endpoint, "access.key", "test", "secret.key", "test")
        .forEach(
            (name, value) -> {
              System.setProperty("spark.hadoop.fs.s3a." + name, value);
              hadoop.set("fs.s3a." + name, value);
            });
    files = FileSystem.get(URI.create(BUCKET), hadoop);
  }

  @AfterAll
  static void stop() throws IOException {
    try {
      if (files != null) {
        files.close();
      }
    } finally {
      if (server != null) {
        server.close();
      }
    }
  }

  /** A result with ink maps is written, and then replaced by one without. */
  @Nested
  class AResult {
    private static final String OUT = BUCKET + "results/week51";
    private static final String FIRST = "--method paper --pat false --ink-maps --top 3";
    private static final String SECOND = "--method paper --pat false --top 6";

    private static String input;
    private static List<String> firstInkMaps;

    /** The second result, from a run on the local disk. */
    private static Path local;

    @BeforeAll
    static void writeAndReplace(@TempDir Path here) throws IOException {
      input = upload(Path.of(STDF));
      Cli.ok("run", input, FIRST, "--out", OUT);
      firstInkMaps = names(OUT + "/ink");
      Cli.ok("run", input, SECOND, "--overwrite --out", OUT);
      local = here.resolve("run");
      Cli.ok("run", STDF, SECOND, "--out", local);
    }

    @Test
    void getsAnInkMapForEachWafer() {
      assertThat(firstInkMaps).hasSize(6);
    }

    @Test
    void isNotReplacedWithoutOverwrite() {
      assertThat(Cli.refused("run", input, FIRST, "--out", OUT)).contains("--overwrite");
    }

    @Test
    void equalsTheLocalOne() {
      Result.of(OUT).assertEquals(Result.of(local));
    }

    @Test
    void leavesNothingOfTheOneThatItReplaced() throws IOException {
      assertThat(names(OUT)).contains("report.html").doesNotContain("ink");
      assertThat(names(BUCKET + "results")).containsExactly("week51");
    }

    @Test
    void exportsTheSameModelAsTheLocalOne() {
      assertThat(Cli.ok("inspect --format json", OUT))
          .isEqualTo(Cli.ok("inspect --format json", local));
    }

    @Test
    void scoresAsTheLocalOneDoes() {
      Result expected = Result.local(folder.resolve("scored"), "score", STDF, "--model", local);

      Cli.ok("score", input, "--model", OUT, "--out", BUCKET + "scored");

      assertThat(Result.of(BUCKET + "scored").predictions())
          .isNotEmpty()
          .isEqualTo(expected.predictions());
    }
  }

  @Test
  void aSecondImportAddsToALotTable() throws IOException {
    String firstDies =
        """
        lot,wafer,x,y,hard_bin,leak
        A,1,0,0,1,0.5
        A,1,0,1,7,9.5
        B,1,0,0,1,0.25
        """;
    String secondDies =
        """
        lot,wafer,x,y,hard_bin,leak
        A,1,0,1,1,1.5
        A,2,0,0,1,2.5
        C,1,0,0,7,8.5
        """;
    Path first = Files.writeString(folder.resolve("first.csv"), firstDies);
    Path second = Files.writeString(folder.resolve("second.csv"), secondDies);
    String table = BUCKET + "tables/sort";

    Cli.ok("import", upload(first), "--out", table);
    Cli.ok("import", upload(second), "--out", table);

    assertThat(TestSpark.sorted(Lots.read(TestSpark.session(), table), "lot", "wafer", "y", "leak"))
        .containsExactly("A,1,0,0.5", "A,1,1,1.5", "A,2,0,2.5", "B,1,0,0.25", "C,1,0,8.5");
    assertThat(TestSpark.session().read().parquet(table).count()).isEqualTo(5);
  }

  private static String upload(Path file) throws IOException {
    String target = BUCKET + "in/" + file.getFileName();
    try (var out = files.create(new org.apache.hadoop.fs.Path(target))) {
      Files.copy(file, out);
    }
    return target;
  }

  private static List<String> names(String folder) throws IOException {
    return Stream.of(files.listStatus(new org.apache.hadoop.fs.Path(folder)))
        .map(file -> file.getPath().getName())
        .toList();
  }
}
