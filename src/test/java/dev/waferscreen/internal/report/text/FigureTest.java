package dev.waferscreen.internal.report.text;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import java.util.List;
import org.junit.jupiter.api.Test;

class FigureTest {
  private static List<Figure> ofHoldout(Confusion holdout) {
    return Figure.of(new ScoredLot().heldOut(1, holdout).result("paper"));
  }

  @Test
  void theFiguresAreInAnEngineersTerms() {
    assertThat(ofHoldout(USUAL))
        .extracting(Figure::name, Figure::value, Figure::meaning)
        .containsExactly(
            tuple("Caught", "8", "80.0% of defective dies"),
            tuple("Escapes", "2", "22,223 DPPM"),
            tuple("Overkill", "2", "good dies scrapped"),
            tuple("Yield loss", "2.2%", "of good dies"),
            tuple("Kappa", "0.778", "1 is perfect, 0 is chance"));
  }

  @Test
  void bestCaseFiguresGetNoInterval() {
    assertThat(Figure.of(new ScoredLot().tuned(1, USUAL).result("paper")))
        .extracting(Figure::interval)
        .containsOnly("");
  }

  @Test
  void aHoldoutOfGoodDiesGivesOnlyOverkillAndYieldLoss() {
    assertThat(ofHoldout(new Confusion(0, 1, 99, 0)))
        .extracting(Figure::value)
        .containsExactly("unknown", "unknown", "1", "1.0%", "unknown");
  }

  @Test
  void aHoldoutOfDefectiveDiesGivesOnlyCatchesAndEscapes() {
    assertThat(ofHoldout(new Confusion(7, 0, 0, 3)))
        .extracting(Figure::value)
        .containsExactly("7", "3", "unknown", "unknown", "unknown");
  }
}
