package dev.waferscreen.internal.command;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.domain.DieColumn;
import dev.waferscreen.internal.domain.KeyText;
import dev.waferscreen.internal.domain.SplitRole;
import dev.waferscreen.internal.domain.WaferLayout;
import dev.waferscreen.internal.domain.Warning;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.engine.JavaSerialized;
import dev.waferscreen.internal.engine.KeyColumns;
import dev.waferscreen.internal.engine.TestColumns;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.Delivery;
import dev.waferscreen.internal.read.lot.Lot;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Refusals;
import dev.waferscreen.internal.write.InkCodes;
import dev.waferscreen.internal.write.InkFormat;
import dev.waferscreen.internal.write.InkMap;
import dev.waferscreen.internal.write.OutputFolder;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.iterators.PeekingIterator;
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
final class InkMapWriter {
  /** A map's file, and what the user must know of its wafer. */
  private record Sheet(String name, String text, Doubts doubts) implements Serializable {}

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

  private final CommandContext job;
  private final InputLoader.Prepared prepared;
  private final OutputRequest.Ink request;
  private final KeyColumns keys;
  private final Fates fates;
  private final InkCodes codes;

  /**
   * Draws the maps once without predictions, to refuse now what could not be drawn later.
   *
   * @param newBin that of the flagged dies, where the maps keep the tester's bins; else null
   */
  InkMapWriter(
      CommandContext job,
      InputLoader.Prepared prepared,
      OutputRequest.Ink request,
      @Nullable Integer newBin) {
    this.job = job;
    this.prepared = prepared;
    this.request = request;
    keys = prepared.dies().keys();
    if (!keys.key().hasCoordinates()) {
      throw new InputException(
          "Cannot write ink maps: the dies have no coordinates. Name them with --x-column and"
              + " --y-column.");
    }
    fates = Fates.of(prepared, request.sampledSteps(), job.warnings());
    codes = newBin == null ? InkCodes.USUAL : testerCodes(newBin);
    List<Doubts> doubts =
        sheets(prepared.lot().table(), lit(InkMap.Code.GOOD.name()))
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

  void write(DieTable scored, OutputFolder out) throws IOException {
    Column screened =
        when(col(DieTable.PART).equalTo(SplitRole.NOT_MEASURED.code()), unscreened(lit(false)))
            .when(col(DieTable.PREDICTION).equalTo(1), InkMap.Code.FLAGGED.name())
            .otherwise(InkMap.Code.GOOD.name());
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
    return when(coalesce(fates.passed(), measured), InkMap.Code.UNSCREENED.name())
        .otherwise(InkMap.Code.UNTESTED.name());
  }

  private JavaRDD<Sheet> sheets(Dataset<Row> kept, Column screened) {
    Dataset<Row> dies = places(kept, screened, true);
    if (prepared.filtered()) {
      Dataset<Row> whole = prepared.whole().table();
      List<String> tests = prepared.dies().tests().names();
      Column measured = TestColumns.ifAny(whole.schema(), tests).hasAny(tests);
      dies = dies.union(places(whole, unscreened(measured), false));
    }
    OutputRequest.Ink ink = request;
    InkCodes marks = codes;
    return dies.repartition(col("key"))
        .sortWithinPartitions("key")
        .javaRDD()
        .mapPartitions(sorted -> draw(new PeekingIterator<>(sorted), ink, marks));
  }

  private Dataset<Row> places(Dataset<Row> dies, Column unlessFailed, boolean screened) {
    Lot whole = prepared.whole();
    Column id = whole.optional(DieColumn.WAFER.column()).cast("string");
    Column lacksStep = fates.lacksStep().and(unlessFailed.notEqual(InkMap.Code.FLAGGED.name()));
    return dies.where(keys.hasPlace())
        .select(
            keys.wafer().as("key"),
            col(DieColumn.X.column()).cast("double"),
            col(DieColumn.Y.column()).cast("double"),
            when(fates.failed(), InkMap.Code.FAILED.name())
                .when(fates.unjudged().or(lacksStep), InkMap.Code.UNTESTED.name())
                .otherwise(unlessFailed),
            lit(screened),
            coalesce(whole.optional(Lot.WAFER_ID), when(id.rlike("^0[0-9]+$"), id), lit("")),
            whole.layouts(),
            coalesce(Verdicts.bin(whole, ""), lit(InkCodes.NO_BIN)),
            when(fates.overruled(), Note.OVERRULED.name())
                .when(fates.failed().or(Verdicts.isAborted(whole, "")), lit(null))
                .when(fates.unjudged(), Note.UNJUDGED.name())
                .when(lacksStep, Note.LACKS_STEP.name())
                .when(fates.passed().isNull(), Note.ONLY_SCREENED.name()));
  }

  private static Iterator<Sheet> draw(
      PeekingIterator<Row> dies, OutputRequest.Ink ink, InkCodes codes) {
    List<Sheet> sheets = new ArrayList<>();
    while (dies.hasNext()) {
      String key = dies.peek().getString(0);
      List<Row> wafer = new ArrayList<>();
      while (dies.hasNext() && dies.peek().getString(0).equals(key)) {
        wafer.add(dies.next());
      }
      if (wafer.stream().anyMatch(die -> die.getBoolean(4))) {
        InkMap map = map(KeyText.values(key), wafer);
        List<WaferLayout.Fact> overruled = new ArrayList<>(map.stated().disputed(ink.layout()));
        overruled.remove(WaferLayout.Fact.DEVICE);
        String text = map.text(ink.format(), ink.layout(), codes);
        sheets.add(new Sheet(map.fileName(ink.format()), text, doubts(key, overruled, wafer)));
      }
    }
    return sheets.iterator();
  }

  private static Doubts doubts(String key, List<WaferLayout.Fact> overruled, List<Row> dies) {
    List<Row> screened = dies.stream().filter(die -> die.getBoolean(4)).toList();
    Map<Note, Long> notes =
        screened.stream()
            .filter(die -> !die.isNullAt(8))
            .collect(
                Collectors.groupingBy(
                    die -> Note.valueOf(die.getString(8)), Collectors.counting()));
    if (notes.containsKey(Note.LACKS_STEP)
        && dies.stream().noneMatch(die -> InkMap.Code.valueOf(die.getString(3)).isPassed())) {
      throw Refusals.of(
          "Cannot write the ink map of the wafer %s: it lacks a test step that other wafers of its"
              + " lot had. Add that step's file, or leave the wafer out with --where. If the step"
              + " tests only a sample, name it in --sampled-steps.",
          KeyText.shown(key));
    }
    return new Doubts(KeyText.shown(key), overruled, notes);
  }

  private static InkMap map(List<String> key, List<Row> dies) {
    InkMap map = new InkMap(key.get(0), key.get(1));
    for (Row die : dies) {
      double x = die.isNullAt(1) ? Double.NaN : die.getDouble(1);
      double y = die.isNullAt(2) ? Double.NaN : die.getDouble(2);
      InkMap.Die one = new InkMap.Die(InkMap.Code.valueOf(die.getString(3)), die.getInt(7));
      if (die.getBoolean(4)) {
        map.addScreened(x, y, one);
      } else {
        map.addTested(x, y, one);
      }
    }
    dies.stream().map(die -> die.getString(5)).distinct().forEach(map::addSpelling);
    dies.stream()
        .map(die -> die.getString(6))
        .distinct()
        .flatMap(String::lines)
        .forEach(json -> map.addLayout(WaferLayout.fromJson(json)));
    return map;
  }
}
