package dev.waferscreen.internal.read;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.read.label.LabelCodes;
import dev.waferscreen.internal.read.label.LabelJoin;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.testing.Reading;
import dev.waferscreen.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Simulated files with the traits of real test floors. Where a case has the folders odd and clean,
 * they hold the same dies with and without the trait. CaseCommandsTest has the cases that end in a
 * model or an ink map.
 */
class CasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  private static Reading read(String name, String... options) {
    return Reading.of(CASES.resolve(name), options);
  }

  /** Each die's place and results, whatever the tests are called. */
  private static List<String> values(Reading files) {
    Stream<String> results = files.tests().stream().map(test -> "float(`" + test + "`)");
    return TestSpark.sorted(
        files.lot().table(),
        Stream.concat(Stream.of("int(x)", "int(y)"), results).toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          case,                wafers, dies, retests, failed, tests
          no_wir,                   2,  240,       0,     68,     4
          wafer_in_title,           2,  240,       0,     68,     4
          csv_retest,               1,  120,      35,     18,     4
          renamed_test,             2,  240,       0,     68,     4
          channel_in_name,          1,  120,       0,     35,     4
          leak_accotest,            1,  120,       0,     35,     4
          leak_galaxy,              1,  120,       0,     35,     4
          leak_bin_desc,            1,  120,       0,     35,     4
          galaxy_patterns_row,      1,  120,       0,     35,     4
          fail_marks,               1,  120,       0,     35,     4
          zip_with_summary,         2,  240,       0,     68,     4
          xz_and_tar,               2,  240,       0,     68,     4
          atdf,                     1,  120,       0,     35,     4
          """)
  void theOddFilesGiveTheCleanOnesDies(
      String name, int wafers, int dies, int retests, int failed, int tests) {
    Reading odd = read(name + "/odd");

    assertThat(odd.counts()).isEqualTo(new Reading.Counts(wafers, dies, retests, failed, tests));
    assertThat(values(odd)).isEqualTo(values(read(name + "/clean")));
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          case,                  wafers, dies, retests, failed, tests
          final_test_places,          0, 2000,       0,    203,     2
          wafer_start_time,           1,  161,       1,      1,     2
          second_insertion/odd,       1,  120,       0,     48,     8
          two_steps,                  1,  161,       0,      0,     2
          csv_no_coordinate/odd,      1,  120,       0,     35,     4
          default_ptr,                1,  161,       0,     16,     2
          aborted_parts/odd,          1,  120,       0,     30,     4
          part_flags,                 1,    5,       0,      3,     2
          two_pass_bins/sort,         1,  161,       0,      0,     2
          all_at_origin/odd,          1,  120,       0,     35,     4
          """)
  void givesTheTestersCounts(
      String name, int wafers, int dies, int retests, int failed, int tests) {
    assertThat(read(name).counts())
        .isEqualTo(new Reading.Counts(wafers, dies, retests, failed, tests));
  }

  @Test
  void aHeaderInTwoPiecesGivesTheCleanFilesDies() {
    assertThat(values(read("ets_split_header/odd")))
        .hasSize(120)
        .isEqualTo(values(read("ets_split_header/clean")));
  }

  @Test
  void aLongTableIsRefusedWithTheOptionThatReadsIt() {
    assertThatThrownBy(() -> read("long_table/odd"))
        .hasMessageContaining("--pivot test_name,result");
  }

  @Test
  void aLongTableIsReadWithThatOption() {
    assertThat(values(read("long_table/odd", "pivot=test_name,result")))
        .hasSize(120)
        .allMatch(die -> die.split(",", -1).length == 6);
  }

  @Test
  void resultsThatAllCarryAnAlarmAreNamed() {
    assertThat(read("alarm_bit_always/odd").warned()).contains("480 of 480 results", "alarm");
  }

  @Test
  void aFitOnOnlySuchResultsIsRefusedWithThatCause(@TempDir Path folder) {
    assertThat(
            Cli.refused(
                "fit", CASES.resolve("alarm_bit_always/odd"), "--out", folder.resolve("out")))
        .contains("480 of 480 results", "alarm", "none of the 120 dies has a valid result");
  }

  private static LabelJoin join(Reading dies, Reading labels) {
    Labelling usual = new Labelling("", List.of(), List.of(), List.of());
    Labelling found = usual.withColumn(LabelCodes.column(labels.lot(), usual));
    Column codes = LabelCodes.codes(labels.lot(), found, dies.warnings());
    return LabelJoin.of(dies.lot(), labels.lot(), codes, dies.options().dies(), dies.warnings());
  }

  @ParameterizedTest
  @ValueSource(strings = {"labels.csv", "labels_float.csv"})
  void everyDieOfALotCalledLotFindsItsLabel(String labels) {
    Reading dies = read("two_pass_bins/sort");

    LabelJoin join = join(dies, read("two_pass_bins/" + labels));

    assertThat(join.matches()).isEqualTo(new LabelMatches("lot, wafer, x, y", 161, 0, 0, 0));
    assertThat(join.table().where(col(DieTable.LABEL).equalTo(Label.DEFECTIVE)).count())
        .isEqualTo(15);
  }

  @Test
  void twoTestersPartCountersAreNotJoined() {
    Reading sort = read("ecid_labels/odd/sort.stdf");

    assertThatThrownBy(() -> join(sort, read("ecid_labels/odd/ft.stdf")))
        .hasMessageContaining("look like counters");
  }

  @Test
  void aLoggedChipIdJoinsFinalTestToWaferSort() {
    Reading sort = read("ecid_labels/odd/sort.stdf");
    Reading byChipId =
        read(
            "ecid_labels/odd/ft.stdf", "wafer-column=ECID_W", "x-column=ECID_X", "y-column=ECID_Y");
    assertThat(join(sort, byChipId).matches())
        .isEqualTo(new LabelMatches("lot, wafer, x, y", 120, 0, 0, 0));
  }
}
