package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.testing.RandomLot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Over random lots, formats, steps and options: a die is inked good only if it passed every step.
 * And every such die is, unless it is flagged.
 */
class InkedGoodOnEvidenceTest {
  private static final String INK = "--ink-maps --notch top --x-direction right --y-direction down";

  @TempDir static Path shared;

  /** A model that flags none of the lots' values, so that nothing hides a wrong verdict. */
  @BeforeAll
  static void fit() throws IOException {
    Path known =
        Files.writeString(
            shared.resolve("known.csv"), "100_vdd,label\n" + "9,0\n11,0\n14,0\n30,1\n".repeat(20));
    Cli.ok("fit", known, "--method weighted --out", shared.resolve("model"));
  }

  static IntStream seeds() {
    return IntStream.range(0, 42);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aDieIsInkedGoodExactlyIfItPassedEveryStepAndIsNotFlagged(int seed, @TempDir Path folder)
      throws IOException {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    RandomLot lot = new RandomLot(random);
    RandomLot.Form form =
        seed % 3 == 0 ? RandomLot.Form.STDF : List.of(RandomLot.Form.values()).get(1 + seed % 7);
    Path input = folder.resolve("files");
    lot.save(input, form);

    boolean first = random.nextInt(4) == 0;
    List<String> reading = new ArrayList<>(List.of("--retest", first ? "first" : "last"));
    if (EnumSet.of(RandomLot.Form.STDF, RandomLot.Form.BIN_AND_FLAG).contains(form)
        && random.nextBoolean()) {
      reading.addAll(List.of("--pass-bins", random.nextBoolean() ? "1,2" : "1,5"));
    }
    boolean imported = random.nextInt(3) == 0;
    if (imported) {
      Cli.ok("import", input, reading, "--out", folder.resolve("table"));
      input = folder.resolve("table");
    }
    List<String> command =
        new ArrayList<>(
            random.nextBoolean()
                ? Cli.words("score --model", shared.resolve("model"))
                : Cli.words("screen --rules pat"));
    if (command.contains("screen") && random.nextBoolean()) {
      command.addAll(List.of("--passed", "x >= 0"));
    }
    if (random.nextInt(3) == 0) {
      command.addAll(List.of("--where", "x > 0"));
    }
    if (form == RandomLot.Form.STDF && !imported && !first && random.nextBoolean()) {
      command.addAll(List.of("--rebin", "240"));
    }
    Cli.ok(command, input, imported ? List.of() : reading, INK, "--out", folder.resolve("out"));

    for (int wafer = 1; wafer <= RandomLot.WAFERS; wafer++) {
      List<String> lines = Files.readAllLines(folder.resolve("out/ink/L1_" + wafer + ".sinf"));
      List<String> good = codes(lines, "BCEQU:");
      List<String> dies = codes(lines, "RowData:");
      assertThat(dies).hasSize(RandomLot.SIDE * RandomLot.SIDE).containsAnyElementsOf(good);
      for (int die = 0; die < dies.size(); die++) {
        String what =
            Numbers.format(
                "%s %s %s: die %d of wafer %d is %s",
                form, command, reading, die, wafer, dies.get(die));
        boolean earned = lot.mayShip(wafer, die, first);
        if (good.contains(dies.get(die))) {
          assertThat(earned).as(what).isTrue();
        } else if (earned) {
          assertThat(dies.get(die)).as(what).isEqualTo("F0");
        }
      }
    }
  }

  private static List<String> codes(List<String> lines, String key) {
    return lines.stream()
        .filter(line -> line.startsWith(key))
        .flatMap(line -> Stream.of(line.substring(key.length()).split(" ")))
        .toList();
  }
}
