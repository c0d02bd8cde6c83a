package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.check.CodeWarnings;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Extremes;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A pass that counts the dies with an instrument's code in one of a model's tests, and how many of
 * those the model lets pass. A code is known only from the extreme values of all dies, so it keeps
 * those separately for the flagged dies and for the others.
 */
public final class InstrumentCodeCounts implements Aggregate<Block, InstrumentCodeCounts> {

  private final transient DiePredictor predictor;
  private final List<Extremes> flagged;
  private final List<Extremes> unflagged;

  public InstrumentCodeCounts(DiePredictor predictor) {
    this.predictor = predictor;
    int tests = predictor.scorer().tests().size();
    flagged = Stream.generate(Extremes::new).limit(tests).toList();
    unflagged = Stream.generate(Extremes::new).limit(tests).toList();
  }

  @Override
  public void add(Block block) {
    add(block, predictor.outcomes(block, predictor.scores(block)));
  }

  void add(Block block, DieOutcome[] outcomes) {
    int[] flaggedDies = block.dies(die -> outcomes[die].isFlagged());
    int[] otherDies = block.dies(die -> outcomes[die].isCleared());
    for (int test = 0; test < flagged.size(); test++) {
      double[] values = block.unscaledValues(test);
      flagged.get(test).add(values, flaggedDies);
      unflagged.get(test).add(values, otherDies);
    }
  }

  @Override
  public InstrumentCodeCounts merge(InstrumentCodeCounts other) {
    for (int test = 0; test < flagged.size(); test++) {
      flagged.get(test).merge(other.flagged.get(test));
      unflagged.get(test).merge(other.unflagged.get(test));
    }
    return this;
  }

  /** Call it once all dies are added. */
  public void warn(List<String> tests, Warnings warnings) {
    List<CodeWarnings.Test> found = new ArrayList<>();
    for (int test = 0; test < flagged.size(); test++) {
      Extremes both = new Extremes();
      both.merge(flagged.get(test));
      both.merge(unflagged.get(test));
      InstrumentCodes codes = both.codes();
      if (codes.any()) {
        long passed = unflagged.get(test).diesWith(codes);
        found.add(
            new CodeWarnings.Test(tests.get(test), codes.found(), both.diesWith(codes), passed));
      }
    }
    CodeWarnings.ofResult(found, "Retest those dies, or hold them back.", warnings);
  }
}
