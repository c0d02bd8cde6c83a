package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.die.WaferLayout.Property;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.stdf.WaferRun.Mir;
import dev.waferscreen.internal.read.stdf.WaferRun.WaferSource;
import dev.waferscreen.internal.read.stdf.records.PartFlags;
import dev.waferscreen.internal.read.stdf.records.StdfRecords;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Follows the MIRs, WIRs and WRRs of a file, to tell which wafer each part is on. */
final class WaferTracker {
  /** With no sign of wafer sort and no sublot, fewer parts than this are not taken as a wafer. */
  private static final int MIN_WAFER_PARTS = 50;

  /** More places than any wafer has. */
  private static final int MAX_PLACES = 1 << 20;

  /** A {@link WaferRun} that is still being read. */
  private final class OpenRun {
    final Mir mir = currentMir;
    final boolean hasWir;

    /** The WCRs under its MIR, and how many of them came before its first part. */
    final List<WaferLayout> layouts = currentLayouts;

    int layoutsBefore;
    String wafer = "";
    long startTime = mir.startTime();
    long parts;
    int firstX;
    int firstY;
    boolean placeChanged;

    /** Without a WIR: the places where parts passed, and how often another part came there. */
    final Set<Long> passedPlaces = new HashSet<>();

    long reusedPlaces;

    OpenRun(boolean hasWir) {
      this.hasWir = hasWir;
    }
  }

  private final String fileStem;
  private final List<OpenRun> runs = new ArrayList<>();
  private final Map<Integer, Integer> runByHead = new HashMap<>();

  /** The index of the run for parts outside any wafer, or -1 while there is none. */
  private int outside = -1;

  private Mir currentMir;
  private List<WaferLayout> currentLayouts = new ArrayList<>();

  /** The file's name stands in for a lot or a wafer that has no id. */
  WaferTracker(String fileStem) {
    this.fileStem = fileStem;
    currentMir = new Mir(fileStem, RunSetup.UNKNOWN, "", "", 0, false);
  }

  void readMir(StdfRecords record) {
    record.skipFields(4); // SETUP_T
    long startTime = record.u4();
    record.skipFields(1, 1); // STAT_NUM, MODE_COD
    int retestCode = record.u1(' ');
    record.skipFields(1, 1, 1, 1); // PROT_COD, the two bytes of BURN_TIM, CMOD_COD
    // 0 is LOT_ID, 1 PART_TYP, 4 JOB_NAM, 6 SBLOT_ID, 10 TEST_COD and 11 TST_TEMP.
    List<String> texts = Stream.generate(record::text).limit(12).toList();
    String lot = StringUtils.defaultIfEmpty(texts.get(0), fileStem);
    RunSetup setup = new RunSetup(texts.get(11), texts.get(4), texts.get(1));
    boolean retest = retestCode == 'Y' || (retestCode >= '1' && retestCode <= '9');
    currentMir =
        new Mir(lot, setup, texts.get(6), TestSteps.code(texts.get(10)), startTime, retest);
    runByHead.clear();
    outside = -1;
    if (!runs.isEmpty()) {
      currentLayouts = new ArrayList<>();
    }
  }

  void readWcr(StdfRecords record) {
    Map<Property, String> layout = new EnumMap<>(Property.class);
    record.skipFields(4); // WAFR_SIZ
    float height = record.r4();
    float width = record.r4();
    // WF_UNITS is inches, centimetres, millimetres or mils.
    double toMm = Map.of(1, 25.4, 2, 10.0, 3, 1.0, 4, 0.0254).getOrDefault(record.u1(0), 0.0);
    if (Math.min(width, height) * toMm > 0.001 && Math.max(width, height) * toMm < 1000) {
      String size = Numbers.limit(width * toMm) + "x" + Numbers.limit(height * toMm);
      layout.put(Property.DIE_SIZE, size);
    }
    Map<Character, String> sides = Map.of('U', "top", 'D', "bottom", 'L', "left", 'R', "right");
    layout.put(Property.NOTCH, word(record, sides));
    record.skipFields(2, 2); // CENTER_X, CENTER_Y
    layout.put(Property.X_DIRECTION, word(record, Map.of('L', "left", 'R', "right")));
    layout.put(Property.Y_DIRECTION, word(record, Map.of('U', "up", 'D', "down")));
    layout.values().removeIf(String::isEmpty);
    currentLayouts.add(new WaferLayout(layout));
  }

  private static String word(StdfRecords record, Map<Character, String> words) {
    return words.getOrDefault((char) record.u1(0), "");
  }

  void readWir(StdfRecords record) {
    int head = record.u1(0);
    record.skipFields(1); // SITE_GRP
    long time = record.u4();
    OpenRun run = new OpenRun(true);
    run.wafer = record.text();
    run.startTime = time == 0 ? currentMir.startTime() : time;
    if (runs.size() >= SizeLimits.BATCHES) {
      throw record.damage(
          "the file has more than the limit of " + Numbers.count(SizeLimits.BATCHES) + " wafers");
    }
    runByHead.put(head, runs.size());
    runs.add(run);
  }

  /** The id in a WRR overrides that in the WIR, and ends a wafer even without a WIR. */
  void readWrr(int head, StdfRecords record) {
    record.skipFields(1, 4, 4, 4, 4, 4, 4); // From SITE_GRP to FUNC_CNT
    String id = record.text();
    Integer index = runByHead.remove(headWithWafer(head));
    if (index != null && !id.isEmpty()) {
      runs.get(index).wafer = id;
    } else if (!id.isEmpty() && outside >= 0) {
      runs.get(outside).wafer = id;
      outside = -1;
    }
  }

  /** Testers with one head do not always give it the same number in every record. */
  private int headWithWafer(int head) {
    return runByHead.size() == 1 ? runByHead.keySet().iterator().next() : head;
  }

  /** Counts a part, and gives the index of its run. */
  int addPart(int head, int x, int y, int flags) {
    Integer onWafer = runByHead.get(headWithWafer(head));
    if (onWafer == null && outside < 0) {
      outside = runs.size();
      runs.add(new OpenRun(false));
    }
    int index = onWafer == null ? outside : onWafer;
    OpenRun run = runs.get(index);
    if (run.parts++ == 0) {
      run.firstX = x;
      run.firstY = y;
      run.layoutsBefore = run.layouts.size();
    }
    run.placeChanged |= x != run.firstX || y != run.firstY;
    boolean retest = (flags & (PartFlags.RETEST_BY_ID | PartFlags.RETEST_BY_PLACE)) != 0;
    if (!run.hasWir && x != TestedPart.NO_COORDINATE && !retest) {
      long place = (long) x << Integer.SIZE ^ Integer.toUnsignedLong(y);
      run.reusedPlaces += run.passedPlaces.contains(place) ? 1 : 0;
      if ((flags & PartVerdicts.VERDICT_FLAGS) == 0 && run.passedPlaces.size() < MAX_PLACES) {
        run.passedPlaces.add(place);
      }
    }
    return index;
  }

  List<WaferRun> runs() {
    List<WaferRun> closed = new ArrayList<>();
    for (OpenRun run : runs) {
      WaferSource source =
          !run.wafer.isEmpty() ? WaferSource.RECORD : run.hasWir ? WaferSource.FILE : infer(run);
      String wafer =
          switch (source) {
            case FILE -> fileStem + "#" + (closed.size() + 1);
            case SUBLOT -> run.mir.sublot();
            default -> run.wafer;
          };
      boolean hasPlaces = !wafer.isEmpty() || run.placeChanged || run.parts == 1;
      closed.add(
          new WaferRun(run.mir, wafer, source, run.startTime, hasPlaces, run.parts, layouts(run)));
    }
    return closed;
  }

  /** Of several WCRs the latest holds, if the tester writes them ahead of their wafers. */
  private List<WaferLayout> layouts(OpenRun run) {
    String name = run.mir.setup().device();
    WaferLayout device = new WaferLayout(name.isEmpty() ? Map.of() : Map.of(Property.DEVICE, name));
    List<WaferLayout> stated = run.layouts.stream().distinct().toList();
    Predicate<OpenRun> precedesWcrs =
        other -> other.mir.equals(run.mir) && other.parts > 0 && other.layoutsBefore == 0;
    if (stated.size() > 1 && run.layoutsBefore > 0 && runs.stream().noneMatch(precedesWcrs)) {
      stated = List.of(run.layouts.get(run.layoutsBefore - 1));
    }
    return stated.isEmpty() ? List.of(device) : stated.stream().map(device::or).toList();
  }

  /** Parts without a WIR are one wafer if hardly any comes to a place where another has passed. */
  private WaferSource infer(OpenRun run) {
    boolean isSort = TestSteps.isWaferSort(run.mir.step()) || !run.layouts.isEmpty();
    boolean hasSublot = !run.mir.sublot().isEmpty();
    boolean oneWafer =
        isSort
            ? 10 * run.reusedPlaces <= run.parts
            : run.reusedPlaces == 0 && (run.parts >= MIN_WAFER_PARTS || hasSublot);
    boolean hasPlaces =
        run.placeChanged || (run.parts == 1 && run.firstX != TestedPart.NO_COORDINATE);
    if (!oneWafer || !hasPlaces || TestSteps.isFinalTest(run.mir.step())) {
      return WaferSource.NONE;
    }
    if (hasSublot) {
      return WaferSource.SUBLOT;
    }
    return isSort && runs.size() == 1 ? WaferSource.UNNAMED : WaferSource.NONE;
  }
}
