package dev.waferscreen.testing;

import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A simulated lot of square wafers with random steps, retests, fails and gaps, which knows what
 * each of its dies has earned. It can be saved in many of the ways that testers have.
 */
public final class RandomLot {
  public static final int SIDE = 8;
  public static final int WAFERS = 2;

  /** How one test of a part ended. */
  public enum End {
    PASS,
    FAIL,
    /** In bin 1, with a flag that says it failed. */
    FLAGGED_IN_BIN_ONE,
    NO_VERDICT
  }

  /** How files state the verdicts: their columns, and the cells for each {@link End}. */
  public enum Form {
    STDF(""),
    HARD_BIN("HBIN", "1", "5", "5", ""),
    BIN_AND_FLAG("hard_bin,PF", "1,P", "5,F", "1,F", "1,ABORT"),
    HASH("Bin#", "1", "5", "7", ""),
    SOFT_BIN("SOFT_BIN", "1", "50", "51", ""),
    LETTERS("BIN", "P", "F", "F", ""),
    WORDS("Urteil", "Pass", "Fail", "Fail", ""),
    FAIL_FLAG("is_fail", "0", "1", "1", "");

    private final String columns;
    private final String cells;

    Form(String columns, String... cells) {
      this.columns = columns;
      this.cells = String.join("|", cells);
    }

    private String cells(End end) {
      return cells.split("\\|", -1)[List.of(End.values()).indexOf(end)];
    }
  }

  private record Probe(int die, End end, float value) {}

  private record Run(int wafer, int step, List<Probe> tests) {}

  private final List<Run> runs = new ArrayList<>();
  private final int steps;
  private final boolean byTemperature;

  public RandomLot(Random random) {
    steps = 1 + random.nextInt(2);
    byTemperature = random.nextBoolean();
    boolean onlyPasses = random.nextBoolean();
    for (int wafer = 1; wafer <= WAFERS; wafer++) {
      for (int step = 0; step < steps; step++) {
        int last = step > 0 && random.nextBoolean() ? SIDE * SIDE - 9 : SIDE * SIDE;
        List<Probe> tests = new ArrayList<>();
        for (int die = 0; die < last; die++) {
          if (step == 0
              || !onlyPasses
              || ends(wafer, die, 0).stream().reduce((earlier, later) -> later).orElseThrow()
                  == End.PASS) {
            tests.add(test(die, random));
          }
        }
        for (Probe test : List.copyOf(tests)) {
          if (random.nextInt(test.end == End.PASS ? 8 : 3) == 0) {
            tests.add(test(test.die, random));
          }
        }
        runs.add(new Run(wafer, step, tests));
      }
    }
  }

  private static Probe test(int die, Random random) {
    End end = random.nextInt(6) > 0 ? End.PASS : End.values()[1 + random.nextInt(3)];
    return new Probe(die, end, 10 + 3 * random.nextFloat());
  }

  private List<End> ends(int wafer, int die, int step) {
    return runs.stream()
        .filter(run -> run.wafer == wafer && run.step == step)
        .flatMap(run -> run.tests.stream())
        .filter(test -> test.die == die)
        .map(Probe::end)
        .toList();
  }

  /** Whether a die had every step and passed its last test in each, and if asked its first too. */
  public boolean mayShip(int wafer, int die, boolean firstToo) {
    return IntStream.range(0, steps)
        .mapToObj(step -> ends(wafer, die, step))
        .allMatch(
            ends ->
                !ends.isEmpty()
                    && ends.get(ends.size() - 1) == End.PASS
                    && (!firstToo || ends.get(0) == End.PASS));
  }

  /** A file for each wafer and step. */
  public void save(Path folder, Form form) throws IOException {
    Files.createDirectories(folder);
    for (Run run : runs) {
      String code = byTemperature ? "CP" : "CP" + (run.step + 1);
      String temperature = byTemperature && run.step > 0 ? "125" : "25";
      String name = "w" + run.wafer + "_" + run.step;
      if (form == Form.STDF) {
        stdf(run, StdfBytes.run(code, new RunSetup(temperature, "job", "D"), 1000 * (run.step + 1)))
            .save(folder.resolve(name + ".stdf"));
      } else {
        Stream<String> rows =
            run.tests.stream()
                .map(
                    test ->
                        Numbers.format(
                            "L1,%d,%d,%d,%s,%s,%s,%s\n",
                            run.wafer,
                            test.die % SIDE,
                            test.die / SIDE,
                            code,
                            temperature,
                            form.cells(test.end),
                            test.value));
        String place = byTemperature ? "x,y" : "Col,Row";
        Files.writeString(
            folder.resolve(name + ".csv"),
            rows.collect(
                Collectors.joining(
                    "", "lot,wafer," + place + ",step,Temp," + form.columns + ",100_vdd\n", "")));
      }
    }
  }

  private static StdfBytes stdf(Run run, StdfBytes file) {
    file.wir(Integer.toString(run.wafer));
    for (Probe test : run.tests) {
      int flags = test.end == End.NO_VERDICT ? 0x14 : test.end == End.PASS ? 0 : 0x08;
      file.pir(0)
          .ptr(0, 100, test.value, "vdd")
          .prr(0, flags, test.end == End.FAIL ? 5 : 1, test.die % SIDE, test.die / SIDE, "");
    }
    return file.wrr(Integer.toString(run.wafer));
  }
}
