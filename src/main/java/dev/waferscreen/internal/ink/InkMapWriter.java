package dev.waferscreen.internal.ink;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.engine.wafer.PlacedDies;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.Delivery;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * Writes an ink map for each wafer of which the filters keep a die. A map shows the whole wafer as
 * it was tested. Tasks draw the maps and the driver alone writes them, so no second attempt of a
 * task can cut one short.
 */
public final class InkMapWriter {
  /** A map's file, and what the user must know of its wafer. */
  private record Sheet(String name, String text, Doubts doubts) implements Serializable {}

  /** One die of a map. It is {@code screened} unless a filter left it out. */
  private record Mark(
      double x, double y, InkMap.Die inked, boolean screened, @Nullable Note note) {}

  /** What the user must know of some dies of a map. */
  private enum Note {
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

    private final String text;

    Note(String text) {
      this.text = text;
    }
  }

  /**
   * What a map cannot vouch for.
   *
   * @param overruled the options that its WCR contradicts
   */
  private record Doubts(String wafer, List<WaferLayout.Fact> overruled, Map<Note, Long> dies)
      implements Serializable {}

  private final Job job;
  private final InputLoader.Prepared prepared;
  private final InkRequest request;
  private final KeyColumns keys;
  private final ShippingEvidence fates;
  private final InkCodes codes;

  /**
   * Draws the maps once without predictions, to refuse now what could not be drawn later.
   *
   * @param newBin that of the flagged dies, where the maps keep the tester's bins; else null
   */
  public InkMapWriter(
      Job job, InputLoader.Prepared prepared, InkRequest request, @Nullable Integer newBin) {
    this.job = job;
    this.prepared = prepared;
    this.request = request;
    keys = prepared.dies().keys();
    if (!keys.key().hasCoordinates()) {
      throw new InputException(
          "Cannot write ink maps: the dies have no coordinates. Name them with --x-column and"
              + " --y-column.");
    }
    fates = ShippingEvidence.of(prepared, request.sampledSteps(), job.warnings());
    codes = newBin == null ? InkCodes.USUAL : testerCodes(newBin);
    List<Doubts> doubts =
        sheets(prepared.lot().table(), lit(InkMap.Disposition.GOOD.ordinal()))
            .map(Sheet::doubts)
            .filter(one -> one.overruled.size() + one.dies.size() > 0)
            .map(JavaSerialized::new)
            .collect()
            .stream()
            .map(JavaSerialized::get)
            .toList();
    Stream.of(Note.values()).forEach(note -> warn(doubts, note));
    if (prepared.whole().origins().stream()
        .flatMap(one -> Delivery.of(one.file()).stream())
        .anyMatch(one -> one.early() && one.testedAt() > 0)) {
      warn(
          "An earlier release imported some of these wafers, and stored neither the tester's pass"
              + " flags nor axes that differed between wafers. Their ink maps take only bin 1 as a"
              + " pass, and may be mirrored. Import their STDF files again.");
    }
    Set<String> overruled = new TreeSet<>();
    doubts.forEach(one -> one.overruled.forEach(fact -> overruled.add("--" + Names.word(fact))));
    if (!overruled.isEmpty()) {
      warn(
          "The WCR records of some wafers contradict "
              + String.join(", ", overruled)
              + ". Each wafer's ink map follows its own record, and options only fill gaps.");
    }
    if (prepared.filtered()) {
      warn(
          "The ink maps show whole wafers. Dies that --where or --before left out were not"
              + " screened, and keep the tester's verdict.");
    }
    long unplaced = prepared.lot().table().where(functions.not(keys.hasPlace())).count();
    if (unplaced > 0) {
      warn(
          "The ink maps lack "
              + Numbers.of(unplaced, "die")
              + " without coordinates, flagged or not.");
    }
  }

  private void warn(String text) {
    job.warnings().add(new Warning(Warning.Kind.INK_MAP, text));
  }

  private void warn(List<Doubts> doubts, Note note) {
    List<Doubts> some = doubts.stream().filter(one -> one.dies.containsKey(note)).toList();
    if (!some.isEmpty()) {
      warn(
          Numbers.format(
              "In the ink maps of %s, %,d of the dies %s.",
              Names.list(some.stream().map(Doubts::wafer).sorted(KeyText.ORDER).toList()),
              some.stream().mapToLong(one -> one.dies.getOrDefault(note, 0L)).sum(),
              note.text));
    }
  }

  private InkCodes testerCodes(int newBin) {
    Column passes = fates.passed().eqNullSafe(true).and(functions.not(fates.failed()));
    List<Row> bins =
        prepared
            .whole()
            .table()
            .select(Verdicts.bin(prepared.whole(), "").as("bin"), passes)
            .where("bin is not null")
            .distinct()
            .collectAsList();
    InkCodes own =
        InkCodes.ofTester(
            bins.stream().map(bin -> bin.getInt(0)).collect(Collectors.toSet()),
            bins.stream()
                .filter(bin -> bin.getBoolean(1))
                .map(bin -> bin.getInt(0))
                .collect(Collectors.toSet()),
            newBin);
    own.misfits().ifPresent(this::warn);
    if (request.format() == InkFormat.SINF && own.failsLookGood()) {
      warn(
          "The ink maps keep the tester's bins, so some failed dies have codes up to 0A. Only the"
              + " line BCEQU says which codes are good: make sure that your equipment goes by it.");
    }
    return own;
  }

  public void write(DieTable scored, OutputFolder out) throws IOException {
    Column screened =
        when(col(DieTable.SUBSET).equalTo(Subset.NOT_MEASURED.code()), unscreened(lit(false)))
            .when(col(DieTable.PREDICTION).equalTo(1), InkMap.Disposition.FLAGGED.ordinal())
            .otherwise(InkMap.Disposition.GOOD.ordinal());
    // A second JavaSerialized::new in this class would be deserialized as the first.
    Iterator<JavaSerialized<Sheet>> all =
        sheets(scored.table(), screened)
            .map(sheet -> new JavaSerialized<>(sheet))
            .toLocalIterator();
    while (all.hasNext()) {
      Sheet sheet = all.next().get();
      out.write("ink/" + sheet.name, sheet.text);
    }
  }

  private Column unscreened(Column measured) {
    return when(coalesce(fates.passed(), measured), InkMap.Disposition.UNSCREENED.ordinal())
        .otherwise(InkMap.Disposition.UNTESTED.ordinal());
  }

  private JavaRDD<Sheet> sheets(Dataset<Row> kept, Column screened) {
    PlacedDies dies = places(kept, screened, true);
    if (prepared.filtered()) {
      Dataset<Row> whole = prepared.whole().table();
      List<String> tests = prepared.dies().tests().names();
      Column measured = TestColumns.ifAny(whole.schema(), tests).hasAny(tests);
      dies = dies.union(places(whole, unscreened(measured), false));
    }
    InkRequest ink = request;
    InkCodes marks = codes;
    return dies.wafers(prepared.summary().overview().all().dies())
        .flatMap(wafer -> draw(wafer, ink, marks).stream().iterator());
  }

  /** The numbers are those of a {@link Mark}. */
  private PlacedDies places(Dataset<Row> dies, Column unlessFailed, boolean screened) {
    RawDies whole = prepared.whole();
    Column id = whole.optional(DieColumn.WAFER.column()).cast("string");
    Column lacksStep = fates.lacksStep().and(unlessFailed.notEqual(InkMap.Disposition.FLAGGED.ordinal()));
    Column spelling =
        coalesce(whole.optional(RawDies.WAFER_ID), when(id.rlike("^0[0-9]+$"), id), lit(""));
    return PlacedDies.of(
        dies,
        keys,
        lit(null),
        functions.concat_ws(KeyText.SEPARATOR, spelling, whole.layouts()),
        List.of(
            when(fates.failed(), InkMap.Disposition.FAILED.ordinal())
                .when(fates.unjudged().or(lacksStep), InkMap.Disposition.UNTESTED.ordinal())
                .otherwise(unlessFailed),
            coalesce(Verdicts.bin(whole, ""), lit(InkCodes.NO_BIN)),
            lit(screened),
            when(fates.overruled(), Note.OVERRULED.ordinal())
                .when(fates.failed().or(Verdicts.isAborted(whole, "")), lit(null))
                .when(fates.unjudged(), Note.UNJUDGED.ordinal())
                .when(lacksStep, Note.LACKS_STEP.ordinal())
                .when(fates.passed().isNull(), Note.ONLY_SCREENED.ordinal())));
  }

  private static List<Mark> marks(WholeWafer wafer) {
    double[] x = wafer.attribute(Attribute.X);
    double[] y = wafer.attribute(Attribute.Y);
    double[][] numbers = wafer.rows(wafer.dies(die -> true), wafer.tests());
    List<Mark> marks = new ArrayList<>();
    for (int die = 0; die < numbers.length; die++) {
      double[] own = numbers[die];
      InkMap.Die inked = new InkMap.Die(InkMap.Disposition.values()[(int) own[0]], (int) own[1]);
      Note note = Double.isNaN(own[3]) ? null : Note.values()[(int) own[3]];
      marks.add(new Mark(x[die], y[die], inked, own[2] == 1, note));
    }
    return marks;
  }

  /** Empty for a wafer of which the filters keep no die. */
  private static Optional<Sheet> draw(WholeWafer wafer, InkRequest ink, InkCodes codes) {
    List<Mark> marks = marks(wafer);
    if (marks.stream().noneMatch(Mark::screened)) {
      return Optional.empty();
    }
    InkMap map = map(wafer, marks);
    List<WaferLayout.Fact> overruled = new ArrayList<>(map.stated().disputed(ink.layout()));
    overruled.remove(WaferLayout.Fact.DEVICE);
    String text = map.text(ink.format(), ink.layout(), codes);
    return Optional.of(
        new Sheet(map.fileName(ink.format()), text, doubts(wafer.name(), overruled, marks)));
  }

  private static Doubts doubts(String key, List<WaferLayout.Fact> overruled, List<Mark> dies) {
    Map<Note, Long> notes =
        dies.stream()
            .filter(Mark::screened)
            .flatMap(die -> Stream.ofNullable(die.note()))
            .collect(Collectors.groupingBy(note -> note, Collectors.counting()));
    if (notes.containsKey(Note.LACKS_STEP)
        && dies.stream().noneMatch(die -> die.inked().code().isPassed())) {
      throw Refusal.of(
          "Cannot write the ink map of the wafer %s: it lacks a test step that other wafers of its"
              + " lot had. Add that step's file, or leave the wafer out with --where. If the step"
              + " tests only a sample, name it in --sampled-steps.",
          KeyText.shown(key));
    }
    return new Doubts(KeyText.shown(key), overruled, notes);
  }

  private static InkMap map(WholeWafer wafer, List<Mark> marks) {
    WaferKey key = WaferKey.of(wafer.name());
    InkMap map = new InkMap(key.lot(), key.wafer());
    for (Mark die : marks) {
      if (die.screened()) {
        map.addScreened(die.x(), die.y(), die.inked());
      } else {
        map.addTested(die.x(), die.y(), die.inked());
      }
    }
    for (String text : IntStream.range(0, wafer.size()).mapToObj(wafer::key).distinct().toList()) {
      List<String> spellingAndLayouts = KeyText.values(text);
      map.addSpelling(spellingAndLayouts.get(0));
      spellingAndLayouts.get(1).lines().forEach(json -> map.addLayout(WaferLayout.fromJson(json)));
    }
    return map;
  }
}
