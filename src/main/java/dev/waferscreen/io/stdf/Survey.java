package dev.waferscreen.io.stdf;

import dev.waferscreen.core.WaferLayout;
import java.io.Serializable;
import java.util.List;

/** What is known of a file only at its end. */
record Survey(
    List<Catalog.Entry> tests,
    List<Survey.Run> runs,
    WaferLayout layout,
    int parts,
    List<String> warnings,
    String fingerprint)
    implements Serializable {
  /**
   * A wafer, or the parts outside any wafer.
   *
   * @param placed false where the coordinates are a constant that a handler fills in
   */
  record Run(String lot, String wafer, long startTime, boolean placed) implements Serializable {}
}
