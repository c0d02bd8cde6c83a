package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Says which rows with one key are tests of the same die in the same step.
 *
 * @param unplaced the runs whose coordinates are placeholders
 * @param oneWafer the runs without a wafer id whose repeats are retests all the same
 */
record RepeatRules(
    ReadOptions.Dies options, Set<Part.Run> unplaced, Set<Part.Run> oneWafer, StepNames steps)
    implements Serializable {
  /** Whether a key of this run certainly names one die. */
  boolean isCertain(Part.Run run) {
    return !unplaced.contains(run)
        && (options.repeats() == ReadOptions.Repeats.RETESTS
            || run.keyKind() == Part.KeyKind.PLACE_ON_WAFER
            || (run.keyKind() == Part.KeyKind.PART_ID && options.byPartId()));
  }

  /** Divides the parts of one key into a list for each die and step: its test, and its retests. */
  List<List<Part>> divide(List<Part> inTestOrder) {
    List<List<Part>> dies = new ArrayList<>();
    for (Part part : inTestOrder) {
      List<Part> retested = retested(part, dies);
      if (retested == null) {
        dies.add(new ArrayList<>(List.of(part)));
      } else {
        retested.add(part);
      }
    }
    return dies;
  }

  /** The earlier tests of which this part is a retest, if it is one. */
  private @Nullable List<Part> retested(Part part, List<List<Part>> dies) {
    Part.Run run = part.run();
    boolean acrossRuns = isCertain(run) || part.replaces == RawDies.FLAGGED;
    boolean inItsRun = part.replaces == RawDies.ONE_WAFER || oneWafer.contains(run);
    if (unplaced.contains(run)
        || !(acrossRuns || (inItsRun && run.keyKind() == Part.KeyKind.PLACE))) {
      return null;
    }
    List<Part> found = null;
    for (List<Part> die : dies) {
      Part last = die.get(die.size() - 1);
      boolean sameStep = steps.of(last.run().sourceStep()).equals(steps.of(run.sourceStep()));
      if (sameStep && !unplaced.contains(last.run()) && (acrossRuns || last.run().equals(run))) {
        // Of several parts at one place, a retest replaces the one with its id, or else the latest.
        boolean foundHasId = found != null && !part.id.isEmpty() && found.get(0).id.equals(part.id);
        found = foundHasId && !last.id.equals(part.id) ? found : die;
      }
    }
    return found;
  }

  /** Which test of a die in a step counts. */
  Part kept(List<Part> tests) {
    return tests.get(options.retest() == ReadOptions.Retest.LAST ? tests.size() - 1 : 0);
  }
}
