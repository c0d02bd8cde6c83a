package dev.waferscreen.internal.outlier;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.check.ScreenDoubts;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.TestSummaries;
import dev.waferscreen.testing.TestSpark;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** What a screen says where it could not do all that was asked. */
class OutliersTest {
  /** The lot and the one test are expressions of the die's id. */
  private static Outliers screen(int dies, String lot, String idd) {
    Dataset<Row> table =
        TestSpark.session()
            .range(0, dies, 1, 2)
            .selectExpr("id", "string(" + lot + ") lot", "double(" + idd + ") idd");
    DieTable given =
        new DieTable(
            table,
            TestColumns.inColumns(table.schema(), List.of("idd")),
            DieKey.of(List.of(DieColumn.LOT)));
    return Outliers.of(
        given.unsplit().with(Outliers.ID, col("id")),
        ReferenceLots.NONE,
        OutlierSettings.DEFAULT.with(List.of(Rule.PAT)));
  }

  /** Screens a lot of 200 dies and one of 19, once and only if a test asks for it. */
  private static final class SmallLot {
    static final Outliers OF_19_DIES = screen(219, "if(id < 200, 1, 2)", "id % 5");
  }

  private static List<String> warnings(Outliers outliers) {
    Warnings warnings = new Warnings();
    ScreenDoubts.check(
        outliers,
        FlagCounts.of(outliers.source(), outliers.settings().policies()),
        outliers.source().aggregate(TestSummaries::new),
        warnings);
    return warnings.all().stream().map(Warning::text).toList();
  }

  @Test
  void theDiesOfALotThatIsTooSmallAreCountedInAWarning() {
    assertThat(warnings(SmallLot.OF_19_DIES))
        .singleElement()
        .asString()
        .startsWith("The measurements of 19 passing dies were not screened");
  }

  @Test
  void theDiesOfALotThatIsTooSmallGetNoScore() {
    assertThat(SmallLot.OF_19_DIES.scored().table().where(DieTable.SCORE + " is null").count())
        .isEqualTo(19);
  }

  @Test
  void aBudgetOfLessThanOneDieIsNamed() {
    assertThat(warnings(screen(99, "1", "if(id = 0, 1000, id % 5)")))
        .singleElement()
        .asString()
        .startsWith("The budget is less than one of the 99 screened dies");
  }

  @Test
  void aTestWhoseLimitWasWidenedIsNamed() {
    // Twenty dies are far out, and the budget is ten.
    assertThat(warnings(screen(1000, "1", "if(id < 20, 500 + id, id % 50)")))
        .singleElement()
        .asString()
        .endsWith("no room for all their suspects: 'idd'.");
  }

  @Test
  void diesWithACodeThatAreNotFlaggedAreNamed() {
    assertThat(warnings(screen(1000, "1", "if(id < 20, -999, id % 50)")))
        .singleElement()
        .asString()
        .contains("'idd' has -999 on 20 dies, 20 not flagged");
  }

  @Test
  void aLotWhoseOnlyTestIsConstantIsRefused() {
    assertThatThrownBy(() -> screen(100, "1", "7"))
        .hasMessageContaining("no lot has 20 passing dies with a test that varies");
  }

  @Test
  void aTableWithoutRowsIsRefused() {
    assertThatThrownBy(() -> screen(0, "1", "7")).hasMessageContaining("no rows");
  }
}
