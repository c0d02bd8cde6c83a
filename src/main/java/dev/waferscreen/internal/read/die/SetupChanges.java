package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Finds the second runs on a die that are no retests, though their step's code says so. Another
 * temperature or condition makes another step, and another device another wafer. Only the codes and
 * wafers where such runs meet get longer names.
 */
final class SetupChanges implements Aggregate<List<Part>, SetupChanges> {
  private static final long serialVersionUID = 1L;

  /** With more names than this, a column counts the parts, and names no products. */
  private static final int MOST_DEVICES = 20;

  /** Of a die's tests, each is compared with so many before it. */
  private static final int LOOK_BACK = 12;

  private final TreeSet<Integer> degrees = new TreeSet<>();
  private final HashSet<String> devices = new HashSet<>();
  private final TreeSet<String> sharedWafers = new TreeSet<>(KeyText.ORDER);
  private final HashSet<String> otherTemperature = new HashSet<>();

  /** By code, the dies that came again where only one run has a temperature. */
  private final HashMap<String, Again> oneTemperature = new HashMap<>();

  /** Likewise under another condition. */
  private final HashMap<String, Again> otherCondition = new HashMap<>();

  private record Again(long dies, long afterPass) implements Serializable {
    Again plus(Again other) {
      return new Again(dies + other.dies, afterPass + other.afterPass);
    }

    /** A retest is of dies that did not pass. */
    boolean isAnotherTest() {
      return 10 * afterPass > dies;
    }
  }

  @Override
  public void add(List<Part> die) {
    for (int i = 0; i < die.size(); i++) {
      Part part = die.get(i);
      part.setup().celsius().ifPresent(degrees::add);
      String suffix = TestSteps.APART + RunSetup.word(part.setup().device());
      if (part.wafer.endsWith(suffix)) {
        sharedWafers.add(StringUtils.removeEnd(part.wafer, suffix));
      }
      for (Part earlier : die.subList(Math.max(0, i - LOOK_BACK), i)) {
        if (!earlier.setup().equals(part.setup())) {
          compare(earlier, part);
        }
      }
    }
  }

  private void compare(Part earlier, Part later) {
    List<String> codes =
        Stream.of(earlier, later)
            .map(part -> TestSteps.withoutCondition(part.step))
            .distinct()
            .toList();
    if (codes.size() > 1 && !codes.contains("")) {
      return;
    }
    RunSetup one = earlier.setup();
    RunSetup other = later.setup();
    if (differ(one.device(), other.device()) && later.naming == Part.KeyKind.PLACE_ON_WAFER) {
      sharedWafers.add(later.wafer);
      addDevices(List.of(RunSetup.word(one.device()), RunSetup.word(other.device())));
      return;
    }
    boolean numbers = one.celsius().isPresent() && other.celsius().isPresent();
    Again again = new Again(1, earlier.verdict == Verdict.FAIL ? 0 : 1);
    if (numbers
        ? Math.abs(one.celsius().getAsInt() - other.celsius().getAsInt()) > RunSetup.SAME_DEGREES
        : differ(one.temperature(), other.temperature())) {
      otherTemperature.addAll(codes);
    } else if (RunSetup.word(one.temperature()).isEmpty()
        != RunSetup.word(other.temperature()).isEmpty()) {
      codes.forEach(code -> oneTemperature.merge(code, again, Again::plus));
    } else if (differ(one.conditions(), other.conditions())) {
      codes.forEach(code -> otherCondition.merge(code, again, Again::plus));
    }
  }

  private static boolean differ(String one, String other) {
    return Stream.of(one, other)
            .map(RunSetup::word)
            .filter(word -> !word.isEmpty())
            .distinct()
            .count()
        == 2;
  }

  private void addDevices(Collection<String> more) {
    more.stream().takeWhile(unused -> devices.size() <= MOST_DEVICES).forEach(devices::add);
  }

  @Override
  public SetupChanges merge(SetupChanges other) {
    degrees.addAll(other.degrees);
    addDevices(other.devices);
    sharedWafers.addAll(other.sharedWafers);
    otherTemperature.addAll(other.otherTemperature);
    other.oneTemperature.forEach((code, again) -> oneTemperature.merge(code, again, Again::plus));
    other.otherCondition.forEach((code, again) -> otherCondition.merge(code, again, Again::plus));
    return this;
  }

  /** The lot with such runs named apart, if it has any. */
  Optional<RawDies> apart(PartKeys keys, Warnings warnings) {
    RawDies lot = keys.lot();
    boolean steps =
        Stream.concat(oneTemperature.keySet().stream(), otherCondition.keySet().stream())
                .anyMatch(code -> byTemperature(code) || byCondition(code))
            || !otherTemperature.isEmpty();
    if (steps) {
      UDF3<String, String, String, String> name =
          (step, temperature, condition) -> step(step, new RunSetup(temperature, condition, ""));
      lot =
          lot.with(
              RawDies.STEP,
              udf(name, DataTypes.StringType)
                  .apply(
                      keys.text(RawDies.STEP),
                      keys.text(RawDies.TEMPERATURE),
                      keys.text(RawDies.CONDITION)));
    }
    boolean wafers =
        !sharedWafers.isEmpty()
            && devices.size() <= MOST_DEVICES
            && keys.options().repeats() == ReadOptions.Repeats.AUTO;
    if (wafers) {
      UDF2<String, String, String> name =
          (wafer, device) ->
              sharedWafers.contains(wafer) && !RunSetup.word(device).isEmpty()
                  ? WaferKey.of(wafer).wafer() + TestSteps.APART + RunSetup.word(device)
                  : null;
      Column renamed =
          udf(name, DataTypes.StringType).apply(keys.wafer(), keys.text(RawDies.DEVICE));
      lot =
          lot.with(
              DieColumn.WAFER, coalesce(renamed, col(DieColumn.WAFER.column()).cast("string")));
    }
    if (wafers && !devices.isEmpty()) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "The devices %s have dies at the same places of %s. They count as different dies, and"
              + " each device as a wafer of its own, named WAFER~DEVICE. If they are one device,"
              + " give --repeats retests.",
          Names.list(new TreeSet<>(devices)),
          Names.list(sharedWafers.stream().map(KeyText::shown).toList()));
    }
    return steps || wafers ? Optional.of(lot) : Optional.empty();
  }

  private boolean byTemperature(String code) {
    return otherTemperature.contains(code)
        || oneTemperature.getOrDefault(code, new Again(0, 0)).isAnotherTest();
  }

  private boolean byCondition(String code) {
    return otherCondition.getOrDefault(code, new Again(0, 0)).isAnotherTest();
  }

  private @Nullable String step(String given, RunSetup setup) {
    String code = TestSteps.withoutCondition(TestSteps.code(given));
    if (!byTemperature(code) && !byCondition(code)) {
      return StringUtils.defaultIfEmpty(given, null);
    }
    String temperature =
        setup.celsius().isPresent()
            ? usual(setup.celsius().getAsInt()) + "C"
            : RunSetup.word(setup.temperature());
    return TestSteps.under(
        code,
        Stream.of(
                byTemperature(code) ? temperature : "", byCondition(code) ? setup.conditions() : "")
            .filter(word -> !word.isEmpty())
            .collect(Collectors.joining("_")));
  }

  /** Of the lot's temperatures that are one with this, the round one nearest to their middle. */
  private int usual(int celsius) {
    int low = celsius;
    int high = celsius;
    for (Integer next = degrees.lower(low);
        next != null && low - next <= RunSetup.SAME_DEGREES;
        next = degrees.lower(low)) {
      low = next;
    }
    for (Integer next = degrees.higher(high);
        next != null && next - high <= RunSetup.SAME_DEGREES;
        next = degrees.higher(high)) {
      high = next;
    }
    int twiceMiddle = low + high;
    return degrees.subSet(low, true, high, true).stream()
        .min(
            Comparator.<Integer, Boolean>comparing(one -> one % 5 != 0)
                .thenComparing(one -> Math.abs(2 * one - twiceMiddle)))
        .orElse(celsius);
  }
}
