package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.program.RunSetup;
import java.io.Serializable;
import java.util.List;

/** What is known of a file only at its end. */
record StdfFileSummary(
    List<StdfTestCatalog.Entry> tests,
    List<StdfFileSummary.Run> runs,
    PartVerdicts verdicts,
    int parts,
    List<Warning> warnings,
    String fingerprint)
    implements Serializable {
  /** What tells the wafer of a run. */
  enum WaferBy {
    /** Its WIR or WRR. */
    RECORD,
    /** The file's name, as its WIR and WRR have no id. */
    FILE,
    /** The sublot, in a file of wafer sort that has no WIR. */
    SUBLOT,
    /** Nothing, though the file holds one wafer. */
    UNNAMED,
    /** Nothing: the parts are packaged, or of any number of wafers. */
    NONE
  }

  /**
   * A wafer, or the parts outside any wafer.
   *
   * @param wafer as the tester wrote it; empty for none
   * @param placed false where the coordinates are a constant that a handler fills in
   * @param retest whether the MIR says that the lot had this step before
   * @param layouts more than one where WCRs disagree, and their places do not tell which holds
   */
  record Run(
      String lot,
      String wafer,
      WaferBy waferBy,
      String step,
      RunSetup setup,
      long startTime,
      boolean placed,
      long parts,
      boolean retest,
      List<WaferLayout> layouts)
      implements Serializable {
    Run unnamed() {
      return new Run(
          lot, "", WaferBy.UNNAMED, step, setup, startTime, placed, parts, retest, layouts);
    }
  }
}
