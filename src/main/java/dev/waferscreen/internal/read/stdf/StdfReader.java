package dev.waferscreen.internal.read.stdf;

import static dev.waferscreen.internal.read.stdf.StdfRecords.HBR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.MIR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.MPR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.PIR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.PMR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.PRR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.PTR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.SBR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.TSR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.WCR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.WIR;
import static dev.waferscreen.internal.read.stdf.StdfRecords.WRR;

import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.text.Numbers;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Streams the parts of an STDF file, holding only those that are open on some site. */
final class StdfReader {

  /** The groups of records in V4 and V4-2007, and the two that are reserved for tester makers. */
  private static final Set<Integer> GROUPS = Set.of(0, 1, 2, 5, 10, 15, 20, 50, 180, 181);

  /** More sites than any tester has, which bounds the memory that damage can claim. */
  private static final int OPEN_PARTS = 2048;

  private final InputFile source;
  private final UnpackedStream in;
  private final boolean allowPartial;
  private final StdfRecords record;
  private final ResultRecords results;
  private final WaferTracker runs;
  private final Map<Integer, OpenPart> open = new HashMap<>();
  private final PartVerdicts verdicts = new PartVerdicts();
  private final Warnings warnings = new Warnings();
  private int parts;
  private long unclosed;
  private long strays;
  private long unknown;

  StdfReader(InputFile source, UnpackedStream in, ReadOptions.Stdf options) {
    this.source = source;
    this.in = in;
    this.allowPartial = options.allowPartial();
    record = new StdfRecords(in);
    results = new ResultRecords(record);
    runs = new WaferTracker(source.stem());
  }

  /** The next part, or null after the last. */
  @Nullable TestedPart next() {
    try {
      while (record.next()) {
        if (record.type() == PRR) {
          return closePart();
        }
        read();
      }
    } catch (StdfDamage damage) {
      // The members of an archive have checksums, so damage inside one is no mere cut.
      boolean usable = parts > 0 && (damage.losesOnlyTheEnd() || source.members().isEmpty());
      if (!allowPartial || !usable) {
        String advice =
            damage.losesOnlyTheEnd()
                ? " Get the whole file if you can. --allow-partial uses the %,d parts before that,"
                    + " without any later wafer or retest."
                : " More data follows, which may hold whole wafers or retests, so get a sound copy."
                    + " --allow-partial would drop it all, and keep %,d parts.";
        throw Refusal.of(
            "Cannot read %s: %s.%s",
            source.name(), damage.getMessage(), usable ? Numbers.format(advice, parts) : "");
      }
      warnings.add(
          Warning.Kind.LOST_DATA,
          "Only the first %s parts of %s were read: %s.",
          parts,
          source.name(),
          damage.getMessage());
    }
    return null;
  }

  private void read() {
    switch (record.type()) {
      case PTR, MPR -> readResult();
      case PIR -> openPart();
      case PMR -> results.readPin();
      case TSR -> results.readSynopsis();
      case HBR, SBR -> readBin();
      case MIR -> readLot();
      case WIR -> {
        int head = record.u1(0);
        record.u1(0);
        long time = record.u4();
        runs.startWafer(head, record.text(), time, record);
        results.startWafer(parts + 1L);
      }
      case WRR -> {
        int head = record.u1(0);
        record.u1(0);
        IntStream.range(0, 6).forEach(field -> record.u4());
        runs.endWafer(head, record.text());
        dropOpenParts(site -> site >> Byte.SIZE == head);
      }
      case WCR -> readLayout();
      case StdfRecords.MRR -> dropOpenParts(site -> true);
      default -> unknown += GROUPS.contains(record.type() >> Byte.SIZE) ? 0 : 1;
    }
  }

  private int headAndSite() {
    return record.u1(0) << Byte.SIZE | record.u1(0);
  }

  private void openPart() {
    record.require(2, "PIR");
    int site = headAndSite();
    unclosed += open.put(site, new OpenPart(site & 0xFF)) == null ? 0 : 1;
    if (open.size() > OPEN_PARTS) {
      throw record.damage("more than " + OPEN_PARTS + " parts are open at once");
    }
  }

  private void dropOpenParts(Predicate<Integer> sites) {
    unclosed += open.size();
    open.keySet().removeIf(sites);
    unclosed -= open.size();
  }

  /** Outside a part, a record only defines its test. */
  private void readResult() {
    record.require(7, "PTR or MPR");
    long number = record.u4();
    int site = headAndSite();
    OpenPart part = open.get(site);
    OpenPart into = part == null ? new OpenPart(site & 0xFF) : part;
    boolean valid =
        record.type() == PTR
            ? results.readSingle(number, into)
            : results.readMultiple(number, into);
    strays += valid && part == null ? 1 : 0;
  }

  private TestedPart closePart() {
    record.require(7, "PRR");
    int site = headAndSite();
    int flags = record.u1(0);
    record.u2(0);
    int hardBin = record.u2(TestedPart.NO_BIN);
    int softBin = record.u2(TestedPart.NO_BIN);
    int x = (short) record.u2(TestedPart.NO_COORDINATE);
    int y = (short) record.u2(TestedPart.NO_COORDINATE);
    record.u4();
    String id = record.text();
    OpenPart part = open.remove(site);
    int run = runs.addPart(site >> Byte.SIZE, x, y, flags);
    float[] values = part == null ? new float[0] : part.values;
    TestedPart tested =
        new TestedPart(parts++, run, x, y, id, site & 0xFF, hardBin, softBin, flags, values);
    verdicts.addPart(tested);
    return tested;
  }

  private void readBin() {
    headAndSite();
    int bin = record.u2(TestedPart.NO_BIN);
    record.u4();
    verdicts.addBin(record.type() == HBR, bin, record.u1(' '));
  }

  private void readLot() {
    record.u4();
    long startTime = record.u4();
    record.u1(0);
    record.u1(0);
    int retest = record.u1(' ');
    IntStream.range(0, 4).forEach(field -> record.u1(0));
    // From LOT_ID and PART_TYP to SBLOT_ID, the seventh, and TEST_COD and TST_TEMP, the last two.
    List<String> texts = Stream.generate(record::text).limit(12).toList();
    boolean again = retest == 'Y' || (retest >= '1' && retest <= '9');
    runs.startLot(
        new WaferTracker.LotRun(
            texts.get(0),
            new RunSetup(texts.get(11), texts.get(4), texts.get(1)),
            texts.get(6),
            TestSteps.code(texts.get(10)),
            startTime,
            again));
  }

  private void readLayout() {
    Map<WaferLayout.Fact, String> layout = new EnumMap<>(WaferLayout.Fact.class);
    record.r4();
    float height = record.r4();
    float width = record.r4();
    double millimetres =
        Map.of(1, 25.4, 2, 10.0, 3, 1.0, 4, 0.0254).getOrDefault(record.u1(0), 0.0);
    if (Math.min(width, height) * millimetres > 0.001
        && Math.max(width, height) * millimetres < 1000) {
      layout.put(
          WaferLayout.Fact.DIE_SIZE,
          Numbers.limit(width * millimetres) + "x" + Numbers.limit(height * millimetres));
    }
    layout.put(
        WaferLayout.Fact.NOTCH, word(Map.of('U', "top", 'D', "bottom", 'L', "left", 'R', "right")));
    record.u2(0);
    record.u2(0);
    layout.put(WaferLayout.Fact.X_DIRECTION, word(Map.of('L', "left", 'R', "right")));
    layout.put(WaferLayout.Fact.Y_DIRECTION, word(Map.of('U', "up", 'D', "down")));
    layout.values().removeIf(String::isEmpty);
    runs.addLayout(new WaferLayout(layout));
  }

  private String word(Map<Character, String> words) {
    return words.getOrDefault((char) record.u1(0), "");
  }

  /** Once {@link #next} has given null. */
  StdfFileSummary survey() {
    warn(
        Warning.Kind.LOST_DATA,
        unclosed + open.size(),
        "parts were opened and never closed, and are left out");
    warn(Warning.Kind.LOST_DATA, strays, "results stand outside any part, and are left out");
    warn(Warning.Kind.LEFT_OUT, unknown, "records of unknown types were skipped");
    results.warn(source.name(), warnings);

    return new StdfFileSummary(
        results.tests(), runs.all(), verdicts, parts, warnings.list(), in.fingerprint());
  }

  private void warn(Warning.Kind kind, long count, String what) {
    if (count > 0) {
      warnings.add(kind, "In %s, %,d %s.", source.name(), count, what);
    }
  }
}
