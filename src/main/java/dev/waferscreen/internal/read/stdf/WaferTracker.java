package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Follows the lot and the open wafer of each head through a file. */
final class WaferTracker {
  /**
   * Without a sign of wafer sort or a sublot, so many parts must each have their own place to be a
   * wafer.
   */
  private static final int FEW_PARTS = 50;

  /** More places than a wafer has. */
  private static final int PLACES = 1 << 20;

  /** What a MIR says. */
  record LotRun(
      String lot, RunSetup setup, String sublot, String step, long startTime, boolean retest) {}

  private static final class Open {
    final LotRun lot;
    final boolean recorded;

    /** The WCRs under its MIR, and how many of them came before its first part. */
    final List<WaferLayout> layouts;

    int layoutsBefore;
    String wafer = "";
    long startTime;
    long parts;
    long firstPlace;
    boolean moved;

    /** Without a WIR: the places of the parts that passed, and how often another came there. */
    final Set<Long> passed = new HashSet<>();

    long reused;

    Open(LotRun lot, boolean recorded, List<WaferLayout> layouts) {
      this.layouts = layouts;
      this.lot = lot;
      this.recorded = recorded;
      startTime = lot.startTime;
    }
  }

  private final String fallbackLot;
  private final List<Open> all = new ArrayList<>();
  private final Map<Integer, Integer> byHead = new HashMap<>();
  private int outside = -1;
  private LotRun lot = new LotRun("", RunSetup.UNKNOWN, "", "", 0, false);
  private List<WaferLayout> layouts = new ArrayList<>();

  WaferTracker(String fallbackLot) {
    this.fallbackLot = fallbackLot;
  }

  void startLot(LotRun next) {
    lot = next;
    byHead.clear();
    outside = -1;
    if (!all.isEmpty()) {
      layouts = new ArrayList<>();
    }
  }

  void addLayout(WaferLayout layout) {
    layouts.add(layout);
  }

  /** A time of 0 is unknown, and then that of the lot holds. */
  void startWafer(int head, String id, long time, StdfRecords record) {
    if (all.size() >= SizeLimits.BATCHES) {
      throw record.damage(
          "the file has more than the limit of " + Numbers.count(SizeLimits.BATCHES) + " wafers");
    }
    Open wafer = new Open(lot, true, layouts);
    wafer.wafer = id;
    wafer.startTime = time == 0 ? lot.startTime : time;
    byHead.put(head, all.size());
    all.add(wafer);
  }

  /** The id at a wafer's end overrides that at its start. */
  void endWafer(int head, String id) {
    Integer run = byHead.remove(headWithWafer(head));
    if (run != null && !id.isEmpty()) {
      all.get(run).wafer = id;
    } else if (run == null && !id.isEmpty() && outside >= 0) {
      // A WRR without its WIR still ends a wafer.
      all.get(outside).wafer = id;
      outside = -1;
    }
  }

  /** Testers with one head do not always give it the same number in every record. */
  private int headWithWafer(int head) {
    return byHead.size() == 1 ? byHead.keySet().iterator().next() : head;
  }

  /** Counts a part in, and gives its run. {@code flags} is its PART_FLG. */
  int addPart(int head, int x, int y, int flags) {
    Integer wafer = byHead.get(headWithWafer(head));
    if (wafer == null && outside < 0) {
      outside = all.size();
      all.add(new Open(lot, false, layouts));
    }
    int run = wafer == null ? outside : wafer;
    Open open = all.get(run);
    long place = (long) x << Integer.SIZE ^ Integer.toUnsignedLong(y);
    if (open.parts++ == 0) {
      open.firstPlace = place;
      open.layoutsBefore = open.layouts.size();
    }
    open.moved |= place != open.firstPlace;
    if (!open.recorded && x != TestedPart.NO_COORDINATE && (flags & 3) == 0) {
      open.reused += open.passed.contains(place) ? 1 : 0;
      if ((flags & 0x1C) == 0 && open.passed.size() < PLACES) {
        open.passed.add(place);
      }
    }
    return run;
  }

  List<StdfFileSummary.Run> all() {
    List<StdfFileSummary.Run> runs = new ArrayList<>();
    for (Open run : all) {
      String wafer = run.wafer;
      StdfFileSummary.WaferBy by = StdfFileSummary.WaferBy.RECORD;
      if (wafer.isEmpty() && run.recorded) {
        wafer = fallbackLot + "#" + (runs.size() + 1);
        by = StdfFileSummary.WaferBy.FILE;
      } else if (wafer.isEmpty()) {
        by = unrecorded(run);
        wafer = by == StdfFileSummary.WaferBy.SUBLOT ? run.lot.sublot : "";
      }
      boolean placed = !wafer.isEmpty() || run.moved || run.parts == 1;
      String name = run.lot.lot.isEmpty() ? fallbackLot : run.lot.lot;
      runs.add(
          new StdfFileSummary.Run(
              name,
              wafer,
              by,
              run.lot.step,
              run.lot.setup,
              run.startTime,
              placed,
              run.parts,
              run.lot.retest,
              layouts(run)));
    }
    return runs;
  }

  /** Of several WCRs the latest holds, if the tester writes them ahead of their wafers. */
  private List<WaferLayout> layouts(Open run) {
    WaferLayout device =
        new WaferLayout(
            run.lot.setup.device().isEmpty()
                ? Map.of()
                : Map.of(WaferLayout.Fact.DEVICE, run.lot.setup.device()));
    List<WaferLayout> stated = run.layouts.stream().distinct().toList();
    if (stated.size() > 1
        && run.layoutsBefore > 0
        && all.stream()
            .noneMatch(one -> one.lot.equals(run.lot) && one.parts > 0 && one.layoutsBefore == 0)) {
      stated = List.of(run.layouts.get(run.layoutsBefore - 1));
    }
    return stated.isEmpty() ? List.of(device) : stated.stream().map(device::or).toList();
  }

  /** On one wafer, hardly a part comes to the place of one that passed. */
  private StdfFileSummary.WaferBy unrecorded(Open run) {
    boolean sort = TestSteps.isWaferSort(run.lot.step) || !run.layouts.isEmpty();
    boolean oneWafer =
        sort
            ? 10 * run.reused <= run.parts
            : run.reused == 0 && (run.parts >= FEW_PARTS || !run.lot.sublot.isEmpty());
    boolean placed =
        run.moved
            || (run.parts == 1 && (run.firstPlace >> Integer.SIZE) != TestedPart.NO_COORDINATE);
    if (!oneWafer || !placed || TestSteps.isFinalTest(run.lot.step)) {
      return StdfFileSummary.WaferBy.NONE;
    }
    if (!run.lot.sublot.isEmpty()) {
      return StdfFileSummary.WaferBy.SUBLOT;
    }
    return sort && all.size() == 1 ? StdfFileSummary.WaferBy.UNNAMED : StdfFileSummary.WaferBy.NONE;
  }
}
