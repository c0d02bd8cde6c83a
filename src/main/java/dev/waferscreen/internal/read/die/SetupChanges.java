package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.die.RepeatCounts.Counts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Listing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Finds second runs on a die that have the first run's step code, but are no retests. Another
 * temperature or condition makes another step, such as CP~125C, and another device makes another
 * wafer. Only the codes and wafers on which such runs meet are renamed.
 */
final class SetupChanges implements Aggregate<List<Part>, SetupChanges> {

  /** A column with more values than this numbers the parts, and does not name products. */
  private static final int MAX_DEVICES = 20;

  private final TreeSet<Integer> degrees = new TreeSet<>();
  private final TreeSet<String> devices = new TreeSet<>();
  private final TreeSet<String> sharedWafers = new TreeSet<>(KeyText.ORDER);

  /** The codes under which some die was tested at two temperatures. */
  private final HashSet<String> twoTemperatures = new HashSet<>();

  /** By code, the repeats where only one of the two runs states a temperature. */
  private final HashMap<String, Counts> oneTemperature = new HashMap<>();

  /** By code, the repeats under another condition. */
  private final HashMap<String, Counts> twoConditions = new HashMap<>();

  @Override
  public void add(List<Part> tests) {
    for (int i = 0; i < tests.size(); i++) {
      Part part = tests.get(i);
      part.setup().celsius().ifPresent(degrees::add);
      // A wafer that an earlier import divided by device stays divided.
      WaferKey.of(part.wafer)
          .withoutDevice(RunSetup.word(part.setup().device()))
          .ifPresent(wafer -> sharedWafers.add(wafer.text()));
      for (Part earlier : tests.subList(Math.max(0, i - RepeatCounts.LOOK_BACK), i)) {
        if (!earlier.setup().equals(part.setup())) {
          compare(earlier, part);
        }
      }
    }
  }

  private void compare(Part earlier, Part later) {
    List<String> codes =
        Stream.of(earlier.step, later.step).map(TestSteps::withoutSetup).distinct().toList();
    if (codes.size() > 1 && !codes.contains("")) {
      return;
    }
    RunSetup first = earlier.setup();
    RunSetup second = later.setup();

    if (differ(first.device(), second.device()) && later.keyKind == Part.KeyKind.PLACE_ON_WAFER) {
      sharedWafers.add(later.wafer);
      addDevices(List.of(RunSetup.word(first.device()), RunSetup.word(second.device())));
    } else if ((first.celsius().isPresent() && second.celsius().isPresent())
        ? Math.abs(first.celsius().getAsInt() - second.celsius().getAsInt()) > RunSetup.SAME_DEGREES
        : differ(first.temperature(), second.temperature())) {
      twoTemperatures.addAll(codes);
    } else if (isStated(first.temperature()) != isStated(second.temperature())) {
      codes.forEach(code -> counts(oneTemperature, code).addRepeat(earlier, later));
    } else if (differ(first.conditions(), second.conditions())) {
      codes.forEach(code -> counts(twoConditions, code).addRepeat(earlier, later));
    }
  }

  private static Counts counts(Map<String, Counts> byCode, String code) {
    return byCode.computeIfAbsent(code, unused -> new Counts());
  }

  private static boolean isStated(String setting) {
    return !RunSetup.word(setting).isEmpty();
  }

  private static boolean differ(String first, String second) {
    return isStated(first)
        && isStated(second)
        && !RunSetup.word(first).equals(RunSetup.word(second));
  }

  private void addDevices(Collection<String> more) {
    more.stream().takeWhile(unused -> devices.size() <= MAX_DEVICES).forEach(devices::add);
  }

  @Override
  public SetupChanges merge(SetupChanges other) {
    degrees.addAll(other.degrees);
    addDevices(other.devices);
    sharedWafers.addAll(other.sharedWafers);
    twoTemperatures.addAll(other.twoTemperatures);
    RepeatCounts.addAll(oneTemperature, other.oneTemperature);
    RepeatCounts.addAll(twoConditions, other.twoConditions);
    return this;
  }

  /** The parts with longer names for such steps and wafers, or empty if there are none. */
  Optional<RawDies> rename(PartKeys keys, Warnings warnings) {
    RawDies parts = keys.parts();
    boolean steps =
        Stream.of(twoTemperatures, oneTemperature.keySet(), twoConditions.keySet())
            .flatMap(Set::stream)
            .anyMatch(code -> splitsByTemperature(code) || isAnotherTest(twoConditions.get(code)));
    if (steps) {
      UDF3<String, String, String, String> name =
          (step, temperature, condition) ->
              stepName(step, new RunSetup(temperature, condition, ""));
      Column[] run =
          Stream.of(RawDies.STEP, RawDies.TEMPERATURE, RawDies.CONDITION)
              .map(parts::text)
              .toArray(Column[]::new);
      parts = parts.with(RawDies.STEP, udf(name, DataTypes.StringType).apply(run));
    }
    boolean wafers =
        !sharedWafers.isEmpty()
            && devices.size() <= MAX_DEVICES
            && keys.options().repeats() == ReadOptions.Repeats.AUTO;
    if (wafers) {
      UDF2<String, String, String> name =
          (wafer, device) ->
              sharedWafers.contains(wafer) && isStated(device)
                  ? WaferKey.of(wafer).forDevice(RunSetup.word(device)).wafer()
                  : null;
      Column id = udf(name, DataTypes.StringType).apply(keys.wafer(), parts.text(RawDies.DEVICE));
      parts =
          parts.with(DieColumn.WAFER, coalesce(id, col(DieColumn.WAFER.column()).cast("string")));
    }
    if (wafers && !devices.isEmpty()) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "The devices %s have dies at the same places of %s. They count as different dies, and"
              + " each device as a wafer of its own, named WAFER~DEVICE. If they are one device,"
              + " give --repeats retests.",
          Listing.of(devices),
          Listing.of(sharedWafers.stream().map(KeyText::shown).toList()));
    }
    return steps || wafers ? Optional.of(parts) : Optional.empty();
  }

  private boolean splitsByTemperature(String code) {
    return twoTemperatures.contains(code) || isAnotherTest(oneTemperature.get(code));
  }

  /** A retest takes failed dies, so a run is another test if over 10% had not failed. */
  private static boolean isAnotherTest(@Nullable Counts counts) {
    return counts != null && 10 * (counts.repeats - counts.afterFail) > counts.repeats;
  }

  private @Nullable String stepName(String given, RunSetup setup) {
    String code = TestSteps.withoutSetup(TestSteps.code(given));
    List<String> words = new ArrayList<>();
    if (splitsByTemperature(code)) {
      OptionalInt celsius = setup.celsius();
      words.add(
          celsius.isPresent()
              ? nominal(celsius.getAsInt()) + "C"
              : RunSetup.word(setup.temperature()));
    }
    if (isAnotherTest(twoConditions.get(code))) {
      words.add(setup.conditions());
    }
    if (words.isEmpty()) {
      return StringUtils.defaultIfEmpty(given, null);
    }
    words.removeIf(String::isEmpty);
    return TestSteps.withSetup(code, String.join("_", words));
  }

  /**
   * The temperature that names a chain of close ones, so that 124, 125 and 126 are all 125C. It is
   * the one nearest to the chain's middle, with multiples of 5 preferred.
   */
  private int nominal(int celsius) {
    int low = celsius;
    int high = celsius;
    for (int colder : degrees.headSet(celsius, false).descendingSet()) {
      low = low - colder <= RunSetup.SAME_DEGREES ? colder : low;
    }
    for (int warmer : degrees.tailSet(celsius, false)) {
      high = warmer - high <= RunSetup.SAME_DEGREES ? warmer : high;
    }
    int twiceMiddle = low + high;
    return degrees.subSet(low, true, high, true).stream()
        .min(
            Comparator.<Integer, Boolean>comparing(value -> value % 5 != 0)
                .thenComparing(value -> Math.abs(2 * value - twiceMiddle)))
        .orElse(celsius);
  }
}
