package dev.waferscreen.internal.read.stdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.read.stdf.records.PartFlags;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.SharedData;
import dev.waferscreen.testing.SimulatedStdf;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StdfLotsTest {
  /** Lot, wafer, x, y, part id, site and the two bins come before the tests. */
  private static final int KEY_COLUMNS = 8;

  @TempDir Path folder;

  private static Dataset<Row> read(String retest, Path file) {
    return Lots.read(TestSpark.session(), Map.of("retest", retest), file.toString());
  }

  private static List<Row> rows(String retest, String name) {
    return read(retest, SharedData.file("stdf/" + name + ".stdf.gz")).collectAsList();
  }

  private static long results(Row die) {
    return IntStream.range(KEY_COLUMNS, die.size()).filter(test -> !die.isNullAt(test)).count();
  }

  private static long failing(List<Row> dies) {
    return dies.stream().filter(die -> die.<Integer>getAs("hard_bin") != 1).count();
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
"""
file,               dies, failing, tests, values
lot2,               1456,      67,    74,  50429
lot3,               1456,      79,    74,  51104
a595,                336,      73,   108,  31603
final-test-4-sites,  400,       2,   207,  82800
""")
  void agreesWithAnIndependentReader(String name, int dies, int failing, int tests, int values) {
    List<Row> rows = rows("last", name);

    assertThat(rows).hasSize(dies);
    assertThat(failing(rows)).isEqualTo(failing);
    assertThat(rows.get(0).size()).isEqualTo(KEY_COLUMNS + tests);
    assertThat(rows.stream().mapToLong(StdfLotsTest::results).sum()).isEqualTo(values);
  }

  @Test
  void diesKeepTheirFileWhicheverTaskParsesItAgain() throws IOException {
    for (int seed = 1; seed <= 3; seed++) {
      Simulation wafer = new Simulation(10, 2, 10, Simulation.Defects.CLAMP, 0, seed, 0);
      Files.write(folder.resolve(seed + ".stdf"), SimulatedStdf.of(wafer));
    }
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
    Set<Integer> others = Set.copyOf(context.getPersistentRDDs().keySet());
    Dataset<Row> lot = read("last", folder);
    List<String> dies = TestSpark.sorted(lot);
    context
        .getPersistentRDDs()
        .forEach(
            (id, parsed) -> {
              if (!others.contains(id)) {
                parsed.unpersist(true);
              }
            });

    assertThat(dies).hasSize(30);
    assertThat(TestSpark.sorted(lot.coalesce(1))).isEqualTo(dies);
    assertThat(TestSpark.sorted(lot.union(lot)))
        .isEqualTo(dies.stream().flatMap(die -> Stream.of(die, die)).toList());
  }

  @Test
  void aRoleForAColumnNamedNoneIsRefusedAsForAnyAbsentColumn() {
    Map<String, String> options = Map.of("role", "none=label");

    assertThatThrownBy(
            () -> Lots.read(TestSpark.session(), options, "data-samples/sort.stdf.gz").count())
        .hasMessageContaining("Cannot find the column in --role 'none'");
  }

  @Test
  void keepsTheFirstTestOnRequest() {
    assertThat(failing(rows("first", "lot2"))).isEqualTo(113);
    assertThat(failing(rows("first", "lot3"))).isEqualTo(162);
  }

  @Test
  void readsRealMultiPinTests() {
    List<Row> parts = rows("last", "multi-pin");

    assertThat(parts).hasSize(3);
    Stream<String> testsWithPins =
        Stream.of(parts.get(0).schema().fieldNames())
            .filter(name -> name.endsWith("]"))
            .map(name -> name.substring(0, name.lastIndexOf('[')));
    assertThat(testsWithPins.distinct()).as("of 12 tests, two log no result").hasSize(10);
  }

  @Test
  void theLaterFileWinsARetestWhateverItsName() throws IOException {
    int earlier = 10;
    int later = 20;
    StdfBytes first = new StdfBytes(ByteOrder.BIG_ENDIAN).mir("007", earlier);
    first.wir("x").die(0, 0, 1, 1f).die(1, 0, 5, 2f).wrr("03").save(folder.resolve("b.stdf"));
    StdfBytes retest = new StdfBytes(ByteOrder.LITTLE_ENDIAN).mir("007", later);
    retest.wir("3").die(1, 0, 1, 3f).wrr("").save(folder.resolve("a.stdf"));

    assertThat(TestSpark.sorted(read("last", folder), "lot", "wafer", "x", "hard_bin", "100_vdd"))
        .containsExactly("007,3,0,1,1.0", "007,3,1,1,3.0");
    assertThat(TestSpark.sorted(read("first", folder), "100_vdd")).containsExactly("1.0", "2.0");
  }

  @Test
  void mergesPartsWithoutCoordinatesOnlyWhereOneSaysSo() throws IOException {
    int none = StdfBytes.NO_COORDINATE;
    StdfBytes file = StdfBytes.lot("L").die(none, none, 1, 1f).die(none, none, 1, 2f);
    file.pir(0).ptr(0, 100, 3f).prr(0, 0, 5, none, none, "P");
    file.pir(0).ptr(0, 100, 4f).prr(0, PartFlags.RETEST_BY_ID, 1, none, none, "P");
    Files.write(folder.resolve("final.stdf"), file.mrr().bytes());

    assertThat(TestSpark.sorted(read("last", folder), "100_vdd"))
        .containsExactly("1.0", "2.0", "4.0");
  }

  @Test
  void agreesWithTheTestersOwnDatalog() throws IOException {
    Pattern result =
        Pattern.compile("(?m)^ +(\\d+) .*<=? +(-?\\d+\\.\\d+) +([mun]?)[avs] +(\\(F\\))? *<");
    Pattern place = Pattern.compile("Wafer Coordinates: \\( *(-?\\d+) , *(-?\\d+)\\)");
    List<Row> dies = rows("last", "a595");
    List<String> numbers =
        Stream.of(dies.get(0).schema().fieldNames()).map(name -> name.split("_", -1)[0]).toList();
    String[] devices;
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(SharedData.file("stdf/a595.datalog.txt.gz")))) {
      devices =
          new String(in.readAllBytes(), StandardCharsets.ISO_8859_1).split("(?m)^Device:", -1);
    }
    int compared = 0;

    for (int i = 0; i < dies.size(); i++) {
      Row die = dies.get(i);
      assertThat(place.matcher(devices[i + 1]).results().map(at -> at.group(1) + "," + at.group(2)))
          .containsExactly(die.getAs("x") + "," + die.getAs("y"));
      for (Matcher line = result.matcher(devices[i + 1]); line.find(); compared++) {
        BigDecimal printed =
            new BigDecimal(line.group(2))
                .movePointLeft(3 * List.of("", "m", "u", "n").indexOf(line.group(3)));
        assertThat((double) die.getFloat(numbers.indexOf(line.group(1))))
            .isCloseTo(printed.doubleValue(), within(0.501 * printed.ulp().doubleValue()));
      }
    }

    assertThat(compared).isEqualTo(31_603);
  }
}
