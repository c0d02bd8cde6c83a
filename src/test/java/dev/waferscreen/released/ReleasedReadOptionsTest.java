package dev.waferscreen.released;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Released;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasedReadOptionsTest {
  /**
   * {@code Lots} refuses a name that it does not know, but lists none: add new ones to a test here.
   */
  private static final Map<String, String> OPTIONS =
      Map.ofEntries(
          entry("lot-column", "charge"),
          entry("wafer-column", "disc"),
          entry("x-column", "across"),
          entry("y-column", "down"),
          entry("part-id-column", "piece"),
          entry("encoding", "UTF-8"),
          entry("decimal", "comma"),
          entry("missing", "-99"),
          entry("header-row", "1"),
          entry("retest", "first"),
          entry("allow-partial", "true"),
          entry("pivot", "what,reading"),
          entry("features", "v*"),
          entry("exclude", "v3"));

  private static final Map<String, String> OF_DIES_AND_TESTS =
      Map.of(
          "name-pattern", "{lot}_W{wafer}*",
          "repeats", "dies",
          "pass-bins", "1,2",
          "same-test", "idd=current");

  @Test
  void lotsReadTakesEveryOption(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("long.csv"),
            """
            charge;disc;across;down;piece;what;reading
            A;7;1;2;p1;v1;0,5
            A;7;1;2;p1;v2;1,5
            A;7;1;2;p1;v3;2,5
            A;7;2;2;p2;v1;3,5
            A;7;2;2;p2;v2;-99
            """);

    Dataset<Row> lot = Lots.read(TestSpark.session(), OPTIONS, file.toString());

    assertThat(Lots.tests(lot)).containsExactly("v1", "v2");
    assertThat(TestSpark.sorted(lot, "lot", "wafer", "x", "y", "part_id", "v1", "v2"))
        .containsExactly("A,7,1,2,p1,0.5,1.5", "A,7,2,2,p2,3.5,null");
  }

  @Test
  void lotsReadTakesTheOptionsForTheSameDieAndTheSameTest(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("A_W1.csv"), "x,y,hard_bin,idd\n0,0,5,1.5\n0,0,2,2.5\n");
    Files.writeString(folder.resolve("A_W2.csv"), "x,y,hard_bin,current\n0,0,1,3.5\n");

    Dataset<Row> lot = Lots.read(TestSpark.session(), OF_DIES_AND_TESTS, folder.toString());

    assertThat(TestSpark.sorted(lot, "lot", "wafer", "idd", "tester_verdict"))
        .containsExactly("A,1,1.5,fail", "A,1,2.5,pass", "A,2,3.5,pass");
  }

  @Test
  void theseTestsCoverEveryReleasedOption() throws IOException {
    Released options = new Released("read-options.txt");
    Stream.of(OPTIONS, OF_DIES_AND_TESTS)
        .flatMap(tested -> tested.keySet().stream().sorted())
        .forEach(options::promise);
    options.check();
  }
}
