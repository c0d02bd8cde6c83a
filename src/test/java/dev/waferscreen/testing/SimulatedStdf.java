package dev.waferscreen.testing;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.internal.text.Numbers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;

/** A simulated lot as a tester would log it, with defective dies in bin 5. */
public final class SimulatedStdf {
  private SimulatedStdf() {}

  public static byte[] of(Simulation simulation) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    write(simulation, out);
    return out.toByteArray();
  }

  /** Every result has its test's name, and the first its units too. */
  public static void write(Simulation simulation, OutputStream out) throws IOException {
    StdfBytes file = StdfBytes.lot("SIM" + simulation.seed()).wcr('D', 'R', 'D');
    List<TestDefinition> program = simulation.program();
    int parts = 0;
    for (long wafer = 0; wafer < simulation.wafers(); wafer++) {
      String id = Numbers.format("%02d", wafer + 1);
      file.wir(id);
      for (Iterator<Simulation.Die> dies = simulation.dies(wafer, wafer + 1); dies.hasNext(); ) {
        Simulation.Die die = dies.next();
        file.pir(0);
        for (int test = 0; test < program.size(); test++) {
          String name = program.get(test).name();
          file.ptr(
              0,
              100 + test,
              die.values()[test],
              parts == 0
                  ? StdfBytes.described(name, 0xCE, 0, 0, program.get(test).units())
                  : new Object[] {name});
        }
        file.prr(
            0, 0, die.label() == Label.GOOD ? 1 : 5, die.x(), die.y(), Integer.toString(++parts));
      }
      file.wrr(id).drainTo(out);
    }
    file.mrr().drainTo(out);
  }
}
