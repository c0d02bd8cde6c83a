package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.engine.wafer.PlacedDies;
import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.Alignments;
import dev.waferscreen.internal.read.lot.GridTransform;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Names;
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
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataTypes;

/** Refuses to join two runs, or a lot and its labels, whose grids do not line up. */
public final class GridCheck {
  /** A run is compared with so many before it. */
  private static final int LOOK_BACK = 4;

  /**
   * Two runs of a wafer, by their numbers, and the moves that would put the later on the earlier.
   */
  private record Misfit(String wafer, int earlier, int later, ArrayList<GridTransform> moves)
      implements Serializable {}

  private GridCheck() {}

  /** For the wafers that have several runs. */
  static void requireAligned(
      PartKeys keys, RepeatCounts counts, RepeatRules rules, Warnings warnings) {
    Map<String, List<Part.Run>> byWafer =
        counts.runs.keySet().stream()
            .filter(run -> run.naming() != Part.KeyKind.PART_ID && rules.isCertain(run))
            .collect(Collectors.groupingBy(Part.Run::wafer));
    byWafer.values().removeIf(runs -> runs.size() < 2);
    if (byWafer.isEmpty()) {
      return;
    }
    RawDies lot = keys.lot();
    Function<Part.Run, Alignments.Rows> rows =
        run ->
            new Alignments.Rows(
                lot.origins().get(run.layer().source()).file(),
                run.layer().step(),
                RunSetup.UNKNOWN,
                WaferKey.of(run.wafer()).wafer());
    Alignments given = keys.options().moves();
    List<Part.Run> runs =
        byWafer.values().stream()
            .flatMap(List::stream)
            .filter(run -> !given.of(rows.apply(run)).equals(Optional.of(GridTransform.NONE)))
            .sorted(
                Comparator.<Part.Run>comparingLong(run -> counts.of(run).earliest)
                    .thenComparingInt(run -> run.layer().source())
                    .thenComparing(run -> run.layer().step(), KeyText.ORDER)
                    .thenComparing(Part.Run::wafer))
            .toList();
    HashMap<List<Object>, Integer> numbers = new HashMap<>();
    runs.forEach(run -> numbers.put(List.of(run.layer(), run.wafer()), numbers.size()));
    PassInput.Shared<Map<List<Object>, Integer>> shared = BroadcastValue.of(lot.table(), numbers);
    OriginIndex index = new OriginIndex(lot.origins());
    List<Integer> sources = lot.sources();
    UDF3<String, String, String, Integer> number =
        (name, step, wafer) ->
            shared
                .get()
                .get(
                    List.of(
                        new Part.SourceStep(sources.get(index.of(name)), TestSteps.code(step)), wafer));
    Column run =
        udf(number, DataTypes.IntegerType)
            .apply(col(RawDies.FILE), keys.text(RawDies.STEP), keys.wafer());
    List<String> steps = runs.stream().map(one -> rules.steps().of(one.layer())).toList();
    List<Misfit> misfits =
        misfits(probes(lot, DieKey.of(lot.roles()), run), BroadcastValue.of(lot.table(), steps));
    if (!misfits.isEmpty()) {
      Part.Run later = runs.get(misfits.get(0).later);
      Function<Alignments.Rows, String> shown =
          some -> (some.step().isEmpty() ? "" : some.step() + " in ") + some.file().name();
      throw refusal(
          misfits,
          shown.apply(rows.apply(later)),
          shown.apply(rows.apply(runs.get(misfits.get(0).earlier))),
          name(misfits, runs, rows.apply(later)),
          given.of(rows.apply(later)));
    }
    warnOfAxes(keys, byWafer.keySet(), warnings);
  }

  /** The widest name for --align that takes in the first run which is off, and none that is not. */
  private static String name(List<Misfit> misfits, List<Part.Run> runs, Alignments.Rows rows) {
    Misfit first = misfits.get(0);
    Part.SourceStep layer = runs.get(first.later).layer();
    Part.SourceStep earlier = runs.get(first.earlier).layer();
    Set<String> off =
        misfits.stream()
            .filter(one -> one.moves.contains(first.moves.get(0)))
            .map(Misfit::wafer)
            .collect(Collectors.toSet());
    Predicate<Part.Run> inStep = run -> run.layer().step().equals(layer.step());
    Predicate<Part.Run> inFile = run -> run.layer().source() == layer.source();
    boolean byStep = !layer.step().isEmpty() && !layer.step().equals(earlier.step());
    if (byStep && runs.stream().filter(inStep).allMatch(run -> off.contains(run.wafer()))) {
      return layer.step();
    }
    if (layer.source() != earlier.source()
        && runs.stream().filter(inFile).allMatch(run -> off.contains(run.wafer()))) {
      return rows.file().fileName();
    }
    return (byStep ? layer.step() : rows.file().fileName()) + Alignments.WAFER + rows.wafer();
  }

  /** For dies and labels that share this key. */
  public static void requireAligned(RawDies dies, RawDies labels, DieKey key, Alignments given) {
    if (!key.hasCoordinates()) {
      return;
    }
    PlacedDies both = probes(dies, key, lit(0)).union(probes(labels, key, lit(1)));
    Function<Misfit, String> wafer = misfit -> WaferKey.of(misfit.wafer).wafer();
    List<Misfit> misfits =
        misfits(both, BroadcastValue.of(dies.table(), List.of("", Alignments.LABELS))).stream()
            .filter(one -> !given.ofLabels(wafer.apply(one)).equals(Optional.of(GridTransform.NONE)))
            .toList();
    if (!misfits.isEmpty()) {
      // Once all labels are moved, what is still off is that wafer's own fault.
      String one = wafer.apply(misfits.get(0));
      String name =
          Alignments.LABELS + (given.movesLabels() && !one.isEmpty() ? Alignments.WAFER + one : "");
      throw refusal(misfits, "--labels", "the input", name, given.ofLabels(one));
    }
  }

  private static PlacedDies probes(RawDies lot, DieKey key, Column run) {
    KeyColumns keys = new KeyColumns(lot.table().schema(), key);
    return PlacedDies.of(lot.described(), keys, Verdicts.passed(lot), lit(""), List.of(run));
  }

  /** At most one for each wafer, in their order. */
  private static List<Misfit> misfits(PlacedDies probes, PassInput.Shared<List<String>> steps) {
    return probes
        .wafers(0)
        .flatMap(
            wafer ->
                misfit(wafer.name(), byRun(wafer), steps.get()).map(JavaSerialized::new).stream()
                    .iterator())
        .collect()
        .stream()
        .map(JavaSerialized::get)
        .sorted(Comparator.comparing(Misfit::wafer, KeyText.ORDER))
        .toList();
  }

  /** Only coordinates that count dies make a grid, so fractions and huge numbers are left out. */
  private static SortedMap<Integer, List<WaferOutline.Probe>> byRun(WholeWafer wafer) {
    double[] run = wafer.values(0);
    double[] x = wafer.attribute(Attribute.X);
    double[] y = wafer.attribute(Attribute.Y);
    double[] failed = wafer.attribute(Attribute.FAILED);
    SortedMap<Integer, List<WaferOutline.Probe>> byRun = new TreeMap<>();
    for (int die = 0; die < wafer.size(); die++) {
      boolean onGrid =
          x[die] % 1 == 0 && y[die] % 1 == 0 && Math.abs(x[die]) + Math.abs(y[die]) < 1e9;
      if (onGrid && !Double.isNaN(run[die])) {
        Verdict verdict = Double.isNaN(failed[die]) ? Verdict.NONE : Verdict.of(failed[die] == 0);
        byRun
            .computeIfAbsent((int) run[die], unused -> new ArrayList<>())
            .add(new WaferOutline.Probe((int) x[die], (int) y[die], verdict));
      }
    }
    return byRun;
  }

  private static Optional<Misfit> misfit(
      String wafer, SortedMap<Integer, List<WaferOutline.Probe>> byRun, List<String> steps) {
    // A step may be probed in parts, so its runs are compared with each other, and then as a whole.
    Map<String, SortedMap<Integer, List<WaferOutline.Probe>>> byStep = new LinkedHashMap<>();
    byRun.forEach(
        (run, some) ->
            byStep.computeIfAbsent(steps.get(run), unused -> new TreeMap<>()).put(run, some));
    SortedMap<Integer, List<WaferOutline.Probe>> whole = new TreeMap<>();
    byStep
        .values()
        .forEach(
            runs ->
                whole.put(runs.firstKey(), runs.values().stream().flatMap(List::stream).toList()));
    return byStep.values().stream()
        .flatMap(runs -> misfit(wafer, runs, true).stream())
        .findFirst()
        .or(() -> misfit(wafer, whole, false));
  }

  private static Optional<Misfit> misfit(
      String wafer, SortedMap<Integer, List<WaferOutline.Probe>> byRun, boolean oneStep) {
    List<Integer> runs = List.copyOf(byRun.keySet());
    List<WaferOutline> outlines =
        runs.size() < 2 ? List.of() : byRun.values().stream().map(WaferOutline::new).toList();
    for (int later = 1; later < runs.size(); later++) {
      for (int earlier = Math.max(0, later - LOOK_BACK); earlier < later; earlier++) {
        List<GridTransform> moves = outlines.get(later).movesOnto(outlines.get(earlier), oneStep);
        if (!moves.isEmpty()) {
          return Optional.of(
              new Misfit(wafer, runs.get(earlier), runs.get(later), new ArrayList<>(moves)));
        }
      }
    }
    return Optional.empty();
  }

  private static InputException refusal(
      List<Misfit> misfits, String later, String earlier, String name, Optional<GridTransform> given) {
    Misfit first = misfits.get(0);
    GridTransform move = given.orElse(GridTransform.NONE).then(first.moves.get(0));
    return Refusal.of(
        "Cannot join %s with %s: on the wafer %s%s, their grids do not line up, so the origin or"
            + " the axes differ. The former fits once it is %s.%s To align it, give --align"
            + " '%s=%s'. If it is right as it lies, give --align '%7$s=x,y'.",
        later,
        earlier,
        KeyText.shown(first.wafer),
        misfits.size() > 1 ? " and " + (misfits.size() - 1) + " more" : "",
        move.inWords(),
        first.moves.size() > 1
            ? " The outline also fits in another way, so check the axes of both first."
            : "",
        name,
        move);
  }

  /** On a symmetric wafer only the files can show that a grid is mirrored. */
  private static void warnOfAxes(PartKeys keys, Set<String> joined, Warnings warnings) {
    RawDies lot = keys.lot();
    if (!lot.has(RawDies.LAYOUT)) {
      return;
    }
    Map<String, Set<WaferLayout>> layouts = new TreeMap<>(KeyText.ORDER);
    for (Row wafer :
        lot.described()
            .select(keys.wafer(), col(RawDies.LAYOUT))
            .na()
            .drop()
            .distinct()
            .collectAsList()) {
      wafer
          .getString(1)
          .lines()
          .map(WaferLayout::fromJson)
          .forEach(layouts.computeIfAbsent(wafer.getString(0), unused -> new HashSet<>())::add);
    }
    layouts.keySet().retainAll(joined);
    layouts
        .values()
        .removeIf(all -> all.stream().allMatch(one -> all.stream().allMatch(one::liesLike)));
    if (!layouts.isEmpty()) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "The WCR records of the wafers %s disagree on the notch or the axes, so the runs may be"
              + " joined on the wrong dies. Turn one of them with --align.",
          Names.list(layouts.keySet().stream().map(KeyText::shown).toList()));
    }
  }
}
