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

  /** How files state the verdicts. The order of the forms decides which one a seed gets. */
  public enum Form {
    STDF,
    HARD_BIN,
    BIN_AND_FLAG,
    HASH,
    SOFT_BIN,
    LETTERS,
    WORDS,
    FAIL_FLAG
  }

  /** A verdict column of a CSV file, and what it holds for each {@link End}. */
  private record VerdictColumn(
      String name, String pass, String fail, String flaggedInBinOne, String noVerdict) {
    String cell(End end) {
      return switch (end) {
        case PASS -> pass;
        case FAIL -> fail;
        case FLAGGED_IN_BIN_ONE -> flaggedInBinOne;
        case NO_VERDICT -> noVerdict;
      };
    }
  }

  private static List<VerdictColumn> verdictColumns(Form form) {
    return switch (form) {
      case STDF -> List.of();
      case HARD_BIN -> List.of(new VerdictColumn("HBIN", "1", "5", "5", ""));
      case BIN_AND_FLAG ->
          List.of(
              new VerdictColumn("hard_bin", "1", "5", "1", "1"),
              new VerdictColumn("PF", "P", "F", "F", "ABORT"));
      case HASH -> List.of(new VerdictColumn("Bin#", "1", "5", "7", ""));
      case SOFT_BIN -> List.of(new VerdictColumn("SOFT_BIN", "1", "50", "51", ""));
      case LETTERS -> List.of(new VerdictColumn("BIN", "P", "F", "F", ""));
      case WORDS -> List.of(new VerdictColumn("Urteil", "Pass", "Fail", "Fail", ""));
      case FAIL_FLAG -> List.of(new VerdictColumn("is_fail", "0", "1", "1", ""));
    };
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
          if (step == 0 || !onlyPasses || passedLast(ends(wafer, die, 0))) {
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
        .allMatch(ends -> passedLast(ends) && (!firstToo || ends.get(0) == End.PASS));
  }

  private static boolean passedLast(List<End> ends) {
    return !ends.isEmpty() && ends.get(ends.size() - 1) == End.PASS;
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
        Files.writeString(
            folder.resolve(name + ".csv"), csv(run, code, temperature, verdictColumns(form)));
      }
    }
  }

  private String csv(Run run, String code, String temperature, List<VerdictColumn> verdicts) {
    String place = byTemperature ? "x,y" : "Col,Row";
    String names = verdicts.stream().map(VerdictColumn::name).collect(Collectors.joining(","));
    StringBuilder text =
        new StringBuilder("lot,wafer," + place + ",step,Temp," + names + ",100_vdd\n");
    for (Probe test : run.tests) {
      String cells =
          verdicts.stream().map(column -> column.cell(test.end)).collect(Collectors.joining(","));
      text.append(
          Numbers.format(
              "L1,%d,%d,%d,%s,%s,%s,%s\n",
              run.wafer, test.die % SIDE, test.die / SIDE, code, temperature, cells, test.value));
    }
    return text.toString();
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
