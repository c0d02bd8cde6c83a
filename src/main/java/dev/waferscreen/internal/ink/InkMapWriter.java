package dev.waferscreen.internal.ink;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.engine.wafer.PlacedDies;
import dev.waferscreen.internal.ink.InkMap.Disposition;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.ImportedFile;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Writes an ink map for each wafer of which the filters keep a die. A map shows the whole wafer as
 * it was tested. Tasks draw the maps and the driver alone writes them, so no second attempt of a
 * task can cut one short.
 */
public final class InkMapWriter {
  private final PreparedInput prepared;
  private final InkRequest request;
  private final Warnings warnings;
  private final ShippingEvidence evidence;
  private final InkCodes codes;

  /**
   * Draws the maps once without predictions, so that any refusal comes before the job's long work.
   *
   * @param newBin the bin of the flagged dies, where the maps keep the tester's bins; else null
   */
  public InkMapWriter(
      Job job, PreparedInput prepared, InkRequest request, @Nullable Integer newBin) {
    this.prepared = prepared;
    this.request = request;
    warnings = job.warnings();
    if (!prepared.dies().keys().key().hasCoordinates()) {
      throw Refusal.of(
          "Cannot write ink maps: the dies have no coordinates. Name them with --x-column and"
              + " --y-column.");
    }
    evidence = ShippingEvidence.of(prepared, request.sampledSteps(), warnings);
    codes = newBin == null ? InkCodes.USUAL : testerCodes(newBin);
    JavaRDD<InkFile.Doubts> doubts =
        draw(prepared.kept().table(), InkedDie.number(Disposition.GOOD))
            .map(InkFile::doubts)
            .filter(wafer -> wafer.overruled().size() + wafer.dies().size() > 0);
    warnOfAll(doubts.map(JavaSerialized::new).collect().stream().map(JavaSerialized::get).toList());
  }

  private void warnOfAll(List<InkFile.Doubts> wafers) {
    for (InkedDie.Note note : InkedDie.Note.values()) {
      List<InkFile.Doubts> noted =
          wafers.stream().filter(wafer -> wafer.dies().containsKey(note)).toList();
      warnIf(
          !noted.isEmpty(),
          "In the ink maps of %s, %,d of the dies %s.",
          Names.list(noted.stream().map(InkFile.Doubts::wafer).sorted(KeyText.ORDER).toList()),
          noted.stream().mapToLong(wafer -> wafer.dies().getOrDefault(note, 0L)).sum(),
          note.text);
    }
    warnIf(
        prepared.whole().origins().stream()
            .flatMap(origin -> ImportedFile.of(origin.file()).stream())
            .anyMatch(imported -> imported.firstFormat() && imported.testedAt() > 0),
        "An earlier release imported some of these wafers, and stored neither the tester's pass"
            + " flags nor axes that differed between wafers. Their ink maps take only bin 1 as a"
            + " pass, and may be mirrored. Import their STDF files again.");
    Set<String> options = new TreeSet<>();
    wafers.forEach(
        wafer -> wafer.overruled().forEach(what -> options.add("--" + Names.word(what))));
    warnIf(
        !options.isEmpty(),
        "The WCR records of some wafers contradict %s. Each wafer's ink map follows its own record,"
            + " and options only fill gaps.",
        String.join(", ", options));
    warnIf(
        prepared.cuts(DieKey.Scope.WAFER),
        "The ink maps show whole wafers. Dies that --where or --before left out were not"
            + " screened, and keep the tester's verdict.");
    long unplaced = prepared.kept().table().where(not(prepared.dies().keys().hasPlace())).count();
    warnIf(
        unplaced > 0,
        "The ink maps lack %s without coordinates, flagged or not.",
        Numbers.of(unplaced, "die"));
  }

  private void warnIf(boolean condition, String text, Object... values) {
    if (condition) {
      warnings.add(Warning.Kind.INK_MAP, text, values);
    }
  }

  private InkCodes testerCodes(int newBin) {
    Column bin = Verdicts.of(prepared.whole()).bin();
    Column ships = evidence.passed().eqNullSafe(true).and(not(evidence.failed()));
    Dataset<Row> pairs = prepared.whole().table().where(bin.isNotNull()).select(bin, ships);
    SortedSet<Integer> bins = new TreeSet<>();
    SortedSet<Integer> passing = new TreeSet<>();
    for (Row row : pairs.distinct().collectAsList()) {
      bins.add(row.getInt(0));
      if (row.getBoolean(1)) {
        passing.add(row.getInt(0));
      }
    }
    InkCodes own = new InkCodes(bins, passing, newBin);
    own.warn(request.format(), warnings);
    return own;
  }

  public void write(DieTable scored, OutputFolder out) throws IOException {
    Column proposed =
        when(col(DieTable.SUBSET).equalTo(Subset.NOT_MEASURED.code()), unscreened(lit(false)))
            .when(col(DieTable.PREDICTION).equalTo(1), InkedDie.number(Disposition.FLAGGED))
            .otherwise(InkedDie.number(Disposition.GOOD));
    // A second JavaSerialized::new in this class would be deserialized as the first.
    Iterator<JavaSerialized<InkFile>> files =
        draw(scored.table(), proposed).map(file -> new JavaSerialized<>(file)).toLocalIterator();
    while (files.hasNext()) {
      InkFile file = files.next().get();
      out.write("ink/" + file.name(), file.text());
    }
  }

  /** A die that was not screened ships if it passed, or without a verdict if it was measured. */
  private Column unscreened(Column measured) {
    return when(coalesce(evidence.passed(), measured), InkedDie.number(Disposition.UNSCREENED))
        .otherwise(InkedDie.number(Disposition.UNTESTED));
  }

  private JavaRDD<InkFile> draw(Dataset<Row> kept, Column proposed) {
    PlacedDies dies = placed(kept, proposed, true);
    if (prepared.filtered()) {
      Dataset<Row> whole = prepared.whole().table();
      List<String> tests = prepared.dies().tests().names();
      Column measured = TestColumns.ifAny(whole.schema(), tests).hasAny(tests);
      dies = dies.union(placed(whole, unscreened(measured), false));
    }
    // Local copies keep this writer out of the tasks' closure.
    InkRequest ink = request;
    InkCodes inkCodes = codes;
    return dies.wafers(prepared.summary().overview().all().dies())
        .flatMap(wafer -> InkFile.draw(wafer, ink, inkCodes).stream().iterator());
  }

  private PlacedDies placed(Dataset<Row> dies, Column proposed, boolean kept) {
    RawDies whole = prepared.whole();
    List<Column> numbers = InkedDie.columns(evidence, Verdicts.of(whole), proposed, kept);
    return PlacedDies.of(
        dies, prepared.dies().keys(), lit(null), InkFile.waferText(whole), numbers);
  }
}
