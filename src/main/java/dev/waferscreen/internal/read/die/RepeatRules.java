package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the repeated keys of a lot are.
 *
 * @param unplaced the runs whose coordinates are not real
 * @param oneWafer the runs without a wafer whose repeats are retests all the same
 */
record RepeatRules(
    ReadOptions.Dies options, Set<Part.Run> unplaced, Set<Part.Run> oneWafer, StepNames steps)
    implements Serializable {
  /** Whether all rows with the key of one of this run's are one die. */
  boolean isCertain(Part.Run run) {
    return !unplaced.contains(run)
        && (options.repeats() == ReadOptions.Repeats.RETESTS
            || run.naming() == Part.KeyKind.PLACE_ON_WAFER
            || (run.naming() == Part.KeyKind.PART_ID && options.byPartId()));
  }

  /** The rows of one key, in time, as the dies and steps that they are: each with its tests. */
  List<List<Part>> divide(List<Part> parts) {
    List<List<Part>> dies = new ArrayList<>();
    for (Part part : parts) {
      List<Part> retested = retested(part, dies);
      if (retested == null) {
        dies.add(new ArrayList<>(List.of(part)));
      } else {
        retested.add(part);
      }
    }
    return dies;
  }

  private @Nullable List<Part> retested(Part part, List<List<Part>> dies) {
    Part.Run run = part.run();
    boolean anywhere = isCertain(run) || part.replaces == RawDies.FLAGGED;
    boolean inItsRun = part.replaces == RawDies.ONE_WAFER || oneWafer.contains(run);
    if (unplaced.contains(run) || !(anywhere || (inItsRun && run.naming() == Part.KeyKind.PLACE))) {
      return null;
    }
    List<Part> found = null;
    for (List<Part> die : dies) {
      Part last = die.get(die.size() - 1);
      boolean sameStep = steps.of(last.layer()).equals(steps.of(part.layer()));
      if (sameStep && !unplaced.contains(last.run()) && (anywhere || last.run().equals(run))) {
        // Of several parts at one place, a flag means the one with its id, or else the latest.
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
