package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.program.RunSetup;
import java.io.Serializable;
import java.util.List;

/**
 * One test of a wafer, or else the parts that stand outside any wafer.
 *
 * @param wafer its id as the tester wrote it, or empty
 * @param hasPlaces false where the coordinates are a constant that a handler fills in
 * @param layouts more than one where WCRs disagree, and their order does not tell which holds
 */
record WaferRun(
    Mir mir,
    String wafer,
    WaferSource source,
    long startTime,
    boolean hasPlaces,
    long parts,
    List<WaferLayout> layouts)
    implements Serializable {
  /** What the MIR says of the lot. With {@code retest}, the lot has had this step before. */
  record Mir(String lot, RunSetup setup, String sublot, String step, long startTime, boolean retest)
      implements Serializable {}

  /** Where the wafer's id comes from. */
  enum WaferSource {
    /** Its WIR or WRR. */
    RECORD,
    /** The file's name, since its WIR and WRR have no id. */
    FILE,
    /** The sublot, in a file of wafer sort that has no WIR. */
    SUBLOT,
    /** There is no id, though the file holds one wafer. */
    UNNAMED,
    /** There is none: the parts are packaged, or from any number of wafers. */
    NONE
  }

  WaferRun unnamed() {
    return new WaferRun(mir, "", WaferSource.UNNAMED, startTime, hasPlaces, parts, layouts);
  }
}
