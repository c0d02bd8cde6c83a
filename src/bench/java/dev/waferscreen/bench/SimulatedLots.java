package dev.waferscreen.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The lots that speed is measured on. Each is simulated once, and kept in a folder. */
record SimulatedLots(Path folder) {
  /** With 500 tests, and 600 dies to a wafer. */
  String of(long dies) throws IOException, InterruptedException {
    return of(dies, 500, 600);
  }

  String of(long dies, int tests, int diesPerWafer) throws IOException, InterruptedException {
    Path lot = folder.resolve(dies + "x" + tests + "-" + diesPerWafer);
    if (!Files.exists(lot.resolve("_SUCCESS"))) {
      Processes.waferscreen(
          List.of("simulate", "--out", lot, "--overwrite"),
          List.of("--dies", dies, "--tests", tests, "--dies-per-wafer", diesPerWafer));
    }
    return lot.toString();
  }
}
