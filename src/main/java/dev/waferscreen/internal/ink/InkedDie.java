package dev.waferscreen.internal.ink;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.ink.InkMap.Disposition;
import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.read.die.Verdicts;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.jspecify.annotations.Nullable;

/**
 * One die on its way from Spark's columns into an ink map.
 *
 * @param bin its hard bin, or {@link InkCodes#NO_BIN}
 * @param kept false for a die that a filter left out, and that is inked by the tester's verdict
 */
record InkedDie(
    double x, double y, Disposition disposition, int bin, boolean kept, @Nullable Note note) {
  /** Why the user must be warned of a die. The text completes "3 of the dies ...". */
  enum Note {
    OVERRULED(
        "failed at the tester, and are inked as fails, though --pass-bins or --retest counts them"
            + " as passed"),
    UNJUDGED("have no verdict where others have one, and are not inked good"),
    LACKS_STEP(
        "lack a test step that other passing dies of their lot had, and are not inked good. If that"
            + " step tests only a sample, name it in --sampled-steps"),
    ONLY_SCREENED(
        "have no hard bin or other verdict, so only the screen judges them. Merge these maps with"
            + " the tester's");

    final String text;

    Note(String text) {
      this.text = text;
    }
  }

  /** An enum constant as a number, since only numbers travel with the dies of a wafer. */
  @SuppressWarnings("EnumOrdinal")
  static Column number(Enum<?> constant) {
    return lit(constant.ordinal());
  }

  /**
   * The numbers that {@link #of} reads. A die gets the {@code proposed} disposition unless the
   * tester's evidence is against it.
   */
  static List<Column> columns(
      ShippingEvidence evidence, Verdicts verdicts, Column proposed, boolean kept) {
    Column lacksStep = evidence.lacksStep().and(proposed.notEqual(number(Disposition.FLAGGED)));
    return List.of(
        when(evidence.failed(), number(Disposition.FAILED))
            .when(evidence.unjudged().or(lacksStep), number(Disposition.UNTESTED))
            .otherwise(proposed),
        coalesce(verdicts.bin(), lit(InkCodes.NO_BIN)),
        lit(kept),
        when(evidence.overruled(), number(Note.OVERRULED))
            .when(evidence.failed().or(verdicts.isAborted()), lit(null))
            .when(evidence.unjudged(), number(Note.UNJUDGED))
            .when(lacksStep, number(Note.LACKS_STEP))
            .when(evidence.passed().isNull(), number(Note.ONLY_SCREENED)));
  }

  @SuppressWarnings("EnumOrdinal")
  static List<InkedDie> of(WholeWafer wafer) {
    double[] x = wafer.attribute(Attribute.X);
    double[] y = wafer.attribute(Attribute.Y);
    double[][] numbers = wafer.rows(wafer.dies(die -> true), wafer.tests());
    List<InkedDie> dies = new ArrayList<>();
    for (int i = 0; i < numbers.length; i++) {
      double[] own = numbers[i];
      Disposition disposition = Disposition.values()[(int) own[0]];
      Note note = Double.isNaN(own[3]) ? null : Note.values()[(int) own[3]];
      dies.add(new InkedDie(x[i], y[i], disposition, (int) own[1], own[2] == 1, note));
    }
    return dies;
  }
}
