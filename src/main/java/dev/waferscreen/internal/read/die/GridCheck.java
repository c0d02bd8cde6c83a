package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.wafer.PlacedDies;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.read.die.WaferOutline.Probe;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.Alignments;
import dev.waferscreen.internal.read.options.GridTransform;
import dev.waferscreen.internal.text.Listing;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * Refuses to join two runs of a wafer, or dies and their labels, whose grids do not line up. If two
 * probers count from other origins, a join by place would silently mix different dies. The refusal
 * gives the {@code --align} option that mends it, and {@code --align TARGET=x,y} skips the check.
 */
public final class GridCheck {
  /** A run is compared with this many runs before it. */
  private static final int LOOK_BACK = 4;

  /** Two runs of a wafer, by index, and the transforms that put the later on the earlier. */
  private record Misfit(String wafer, int earlier, int later, List<GridTransform> transforms)
      implements Serializable {
    String waferId() {
      return WaferKey.of(wafer).wafer();
    }
  }

  private GridCheck() {}

  /** Checks the wafers that have several runs. */
  static void requireAligned(
      PartKeys keys, RepeatCounts counts, RepeatRules rules, Warnings warnings) {
    Map<String, List<Part.Run>> byWafer =
        counts.runs.keySet().stream()
            .filter(run -> run.keyKind() != Part.KeyKind.PART_ID && rules.isCertain(run))
            .collect(Collectors.groupingBy(Part.Run::wafer));
    byWafer.values().removeIf(runs -> runs.size() < 2);
    if (byWafer.isEmpty()) {
      return;
    }
    RawDies parts = keys.parts();
    Alignments given = keys.options().alignments();
    List<Part.Run> runs =
        byWafer.values().stream()
            .flatMap(List::stream)
            .filter(run -> isChecked(given.of(rows(parts, run))))
            .sorted(
                Comparator.<Part.Run>comparingLong(run -> counts.of(run).earliest)
                    .thenComparingInt(Part.Run::source)
                    .thenComparing(Part.Run::step, KeyText.ORDER)
                    .thenComparing(Part.Run::wafer))
            .toList();
    Map<List<Object>, Integer> indexes = new HashMap<>();
    runs.forEach(run -> indexes.put(List.of(run.sourceStep(), run.wafer()), indexes.size()));
    PassInput.Shared<Map<List<Object>, Integer>> shared = BroadcastValue.of(parts.table(), indexes);
    Column runIndex =
        keys.lookUp(
            keys.wafer(),
            DataTypes.IntegerType,
            (step, wafer) -> shared.get().get(List.of(step, wafer)));
    List<String> steps = runs.stream().map(run -> rules.steps().of(run.sourceStep())).toList();
    List<Misfit> misfits = misfits(probes(parts, DieKey.of(parts.roles()), runIndex), steps);
    if (!misfits.isEmpty()) {
      Alignments.Rows later = rows(parts, runs.get(misfits.get(0).later));
      Alignments.Rows earlier = rows(parts, runs.get(misfits.get(0).earlier));
      throw refusal(
          misfits, shown(later), shown(earlier), target(misfits, runs, later), given.of(later));
    }
    warnOfAxes(keys, byWafer.keySet(), warnings);
  }

  private static boolean isChecked(Optional<GridTransform> given) {
    return !given.equals(Optional.of(GridTransform.NONE));
  }

  private static Alignments.Rows rows(RawDies parts, Part.Run run) {
    InputFile file = parts.origins().get(run.source()).file();
    return new Alignments.Rows(
        file, run.step(), RunSetup.UNKNOWN, WaferKey.of(run.wafer()).wafer());
  }

  private static String shown(Alignments.Rows rows) {
    return (rows.step().isEmpty() ? "" : rows.step() + " in ") + rows.file().name();
  }

  /** The widest target for --align that covers the first misfit, and no run that lines up. */
  private static String target(List<Misfit> misfits, List<Part.Run> runs, Alignments.Rows rows) {
    Misfit first = misfits.get(0);
    Part.Run later = runs.get(first.later);
    Part.Run earlier = runs.get(first.earlier);
    Set<String> offAlike =
        misfits.stream()
            .filter(misfit -> misfit.transforms.contains(first.transforms.get(0)))
            .map(Misfit::wafer)
            .collect(Collectors.toSet());
    List<Part.Run> others = runs.stream().filter(run -> !offAlike.contains(run.wafer())).toList();
    boolean byStep = !later.step().isEmpty() && !later.step().equals(earlier.step());
    if (byStep && others.stream().noneMatch(run -> run.step().equals(later.step()))) {
      return later.step();
    }
    if (later.source() != earlier.source()
        && others.stream().noneMatch(run -> run.source() == later.source())) {
      return rows.file().fileName();
    }
    return (byStep ? later.step() : rows.file().fileName()) + Alignments.WAFER + rows.wafer();
  }

  /** Checks dies and labels that are to be joined by this key. */
  public static void requireAligned(RawDies dies, RawDies labels, DieKey key, Alignments given) {
    if (!key.hasCoordinates()) {
      return;
    }
    PlacedDies both = probes(dies, key, lit(0)).union(probes(labels, key, lit(1)));

    List<Misfit> misfits =
        misfits(both, List.of("", Alignments.LABELS)).stream()
            .filter(misfit -> isChecked(given.ofLabels(misfit.waferId())))
            .toList();
    if (!misfits.isEmpty()) {
      // If all labels are already moved, what is still off needs an option for that wafer alone.
      String wafer = misfits.get(0).waferId();
      String limit = given.movesLabels() && !wafer.isEmpty() ? Alignments.WAFER + wafer : "";
      throw refusal(
          misfits, "--labels", "the input", Alignments.LABELS + limit, given.ofLabels(wafer));
    }
  }

  private static PlacedDies probes(RawDies rows, DieKey key, Column runIndex) {

    Column passed = Verdicts.of(rows).passed();
    return PlacedDies.of(
        rows.narrowest(), rows.keyColumns(key), passed, lit(""), List.of(runIndex));
  }

  /** At most one for each wafer, in the order of the wafers. */
  private static List<Misfit> misfits(PlacedDies probes, List<String> stepOfRun) {
    PassInput.Shared<List<String>> steps = BroadcastValue.of(probes.rows(), stepOfRun);
    JavaRDD<Misfit> misfits =
        probes.wafers(0).flatMap(wafer -> misfit(wafer, steps.get()).stream().iterator());
    return misfits.map(JavaSerialized::new).collect().stream()
        .map(JavaSerialized::get)
        .sorted(Comparator.comparing(Misfit::wafer, KeyText.ORDER))
        .toList();
  }

  /** Only coordinates that count dies make a grid, so fractions and huge numbers are left out. */
  private static SortedMap<Integer, List<Probe>> byRun(WholeWafer wafer) {
    double[] run = wafer.values(0);
    double[] x = wafer.attribute(Attribute.X);
    double[] y = wafer.attribute(Attribute.Y);
    double[] failed = wafer.attribute(Attribute.FAILED);
    SortedMap<Integer, List<Probe>> byRun = new TreeMap<>();
    for (int die = 0; die < wafer.size(); die++) {
      boolean onGrid =
          x[die] % 1 == 0 && y[die] % 1 == 0 && Math.abs(x[die]) + Math.abs(y[die]) < 1e9;
      if (onGrid && !Double.isNaN(run[die])) {
        Verdict verdict = Double.isNaN(failed[die]) ? Verdict.NONE : Verdict.of(failed[die] == 0);
        byRun
            .computeIfAbsent((int) run[die], unused -> new ArrayList<>())
            .add(new Probe((int) x[die], (int) y[die], verdict));
      }
    }
    return byRun;
  }

  /** A step may be probed in pieces, so its runs are compared first, and then the whole steps. */
  private static Optional<Misfit> misfit(WholeWafer wafer, List<String> stepOfRun) {
    Map<String, SortedMap<Integer, List<Probe>>> byStep = new LinkedHashMap<>();
    for (var run : byRun(wafer).entrySet()) {
      String step = stepOfRun.get(run.getKey());
      byStep.computeIfAbsent(step, unused -> new TreeMap<>()).put(run.getKey(), run.getValue());
    }
    SortedMap<Integer, List<Probe>> wholeSteps = new TreeMap<>();
    for (SortedMap<Integer, List<Probe>> runs : byStep.values()) {
      Optional<Misfit> misfit = firstMisfit(wafer.name(), runs, true);
      if (misfit.isPresent()) {
        return misfit;
      }
      wholeSteps.put(runs.firstKey(), runs.values().stream().flatMap(List::stream).toList());
    }
    return firstMisfit(wafer.name(), wholeSteps, false);
  }

  private static Optional<Misfit> firstMisfit(
      String wafer, SortedMap<Integer, List<Probe>> byRun, boolean oneStep) {
    List<Integer> runs = List.copyOf(byRun.keySet());
    List<WaferOutline> outlines =
        runs.size() < 2 ? List.of() : byRun.values().stream().map(WaferOutline::new).toList();
    for (int later = 1; later < runs.size(); later++) {
      for (int earlier = Math.max(0, later - LOOK_BACK); earlier < later; earlier++) {
        List<GridTransform> fits = outlines.get(later).fitsOnto(outlines.get(earlier), oneStep);
        if (!fits.isEmpty()) {
          return Optional.of(new Misfit(wafer, runs.get(earlier), runs.get(later), fits));
        }
      }
    }
    return Optional.empty();
  }

  private static Refusal refusal(
      List<Misfit> misfits,
      String later,
      String earlier,
      String target,
      Optional<GridTransform> given) {
    Misfit first = misfits.get(0);
    GridTransform needed = given.orElse(GridTransform.NONE).then(first.transforms.get(0));
    return Refusal.of(
        "Cannot join %s with %s: on the wafer %s%s, their grids do not line up, so the origin or"
            + " the axes differ. The former fits once it is %s.%s To align it, give --align"
            + " '%s=%s'. If it is right as it lies, give --align '%7$s=x,y'.",
        later,
        earlier,
        KeyText.shown(first.wafer),
        misfits.size() > 1 ? " and " + (misfits.size() - 1) + " more" : "",
        needed.inWords(),
        first.transforms.size() > 1
            ? " The outline also fits in another way, so check the axes of both first."
            : "",
        target,
        needed);
  }

  /** A symmetric outline cannot show that a grid is mirrored, but the WCR records can. */
  private static void warnOfAxes(PartKeys keys, Set<String> joined, Warnings warnings) {
    if (!keys.parts().has(RawDies.LAYOUT)) {
      return;
    }
    Dataset<Row> stated = keys.parts().narrowest().select(keys.wafer(), col(RawDies.LAYOUT));
    Map<String, Set<WaferLayout>> layouts = new TreeMap<>(KeyText.ORDER);
    for (Row wafer : stated.na().drop().distinct().collectAsList()) {
      Set<WaferLayout> all = layouts.computeIfAbsent(wafer.getString(0), unused -> new HashSet<>());
      wafer.getString(1).lines().map(WaferLayout::fromJson).forEach(all::add);
    }
    layouts.keySet().retainAll(joined);
    layouts
        .values()
        .removeIf(all -> all.stream().allMatch(a -> all.stream().allMatch(a::liesLike)));
    if (!layouts.isEmpty()) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "The WCR records of the wafers %s disagree on the notch or the axes, so the runs may be"
              + " joined on the wrong dies. Turn one of them with --align.",
          Listing.of(layouts.keySet().stream().map(KeyText::shown).toList()));
    }
  }
}
