package dev.waferscreen.internal.program;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Prefixes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A test: its column's name, and what the tester says of it. All but the name travels as the
 * column's metadata, and in saved models, under the keys below.
 *
 * @param units empty where unknown
 * @param low the lower spec limit, or {@link #NO_LOW}
 * @param high the upper spec limit, or {@link #NO_HIGH}
 */
public record TestDefinition(String name, String units, double low, double high, Lineage lineage)
    implements Serializable {
  public static final double NO_LOW = Double.NEGATIVE_INFINITY;
  public static final double NO_HIGH = Double.POSITIVE_INFINITY;

  private static final String UNITS = "units";
  private static final String LOW = "low_limit";
  private static final String HIGH = "high_limit";
  private static final String STEP = "step";
  private static final String FORMER = "former_names";
  private static final String PATCHY = "lacking_in_some_file";
  private static final String BY_WAFER = "limits_by_wafer";

  /**
   * Where a test comes from.
   *
   * @param step the test step that measured it; empty where that is not known
   * @param former the names that it had in an earlier release or another program revision
   * @param patchy whether some file that was read lacks it
   * @param byWafer the limits of the wafers that were tested under other ones, by {@link #key}
   */
  public record Lineage(
      String step, List<FormerName> former, boolean patchy, Map<String, SpecLimits> byWafer)
      implements Serializable {
    public static final Lineage NONE = new Lineage("", List.of(), false, Map.of());
  }

  /** A column of that name held this test's values on these sites, or with none listed on all. */
  public record FormerName(String name, List<Integer> sites) implements Serializable {}

  public TestDefinition(String name, String units, double low, double high) {
    this(name, units, low, high, Lineage.NONE);
  }

  /** A test without limits. */
  public static TestDefinition of(String name, String units) {
    return new TestDefinition(name, units, NO_LOW, NO_HIGH);
  }

  /** Reads metadata, in which any key may be absent. */
  public static TestDefinition fromJson(String name, JsonNode node) {
    List<FormerName> former = new ArrayList<>();
    for (JsonNode one : node.path(FORMER)) {
      former.add(
          new FormerName(one.path("name").asText(), Json.list(one, "sites", JsonNode::asInt)));
    }
    Map<String, SpecLimits> byWafer = new TreeMap<>();
    node.path(BY_WAFER)
        .fields()
        .forEachRemaining(one -> byWafer.put(one.getKey(), limits(one.getValue())));
    SpecLimits limits = limits(node);
    return new TestDefinition(
        name,
        node.path(UNITS).asText(""),
        limits.low(),
        limits.high(),
        new Lineage(node.path(STEP).asText(""), former, node.path(PATCHY).asBoolean(), byWafer));
  }

  private static SpecLimits limits(JsonNode node) {
    return new SpecLimits(node.path(LOW).asDouble(NO_LOW), node.path(HIGH).asDouble(NO_HIGH));
  }

  private static void put(ObjectNode node, SpecLimits limits) {
    if (Double.isFinite(limits.low())) {
      node.put(LOW, limits.low());
    }
    if (Double.isFinite(limits.high())) {
      node.put(HIGH, limits.high());
    }
  }

  /** Only what is known. */
  public ObjectNode toJson() {
    ObjectNode node = Json.object();
    if (!units.isEmpty()) {
      node.put(UNITS, units);
    }
    put(node, limits());
    if (!lineage.byWafer.isEmpty()) {
      ObjectNode wafers = node.putObject(BY_WAFER);
      lineage.byWafer.forEach((key, limits) -> put(wafers.putObject(key), limits));
    }
    if (!lineage.step.isEmpty()) {
      node.put(STEP, lineage.step);
    }
    if (!lineage.former.isEmpty()) {
      node.set(FORMER, Json.MAPPER.valueToTree(lineage.former));
    }
    return lineage.patchy ? node.put(PATCHY, true) : node;
  }

  public TestDefinition named(String other) {
    return new TestDefinition(other, units, low, high, lineage);
  }

  public String step() {
    return lineage.step;
  }

  public TestDefinition inStep(String step) {
    return with(new Lineage(step, lineage.former, lineage.patchy, lineage.byWafer));
  }

  public TestDefinition formerly(List<FormerName> more) {
    Stream<FormerName> all = Stream.concat(lineage.former.stream(), more.stream()).distinct();
    return with(
        new Lineage(
            lineage.step,
            all.filter(one -> !one.name.equals(name)).toList(),
            lineage.patchy,
            lineage.byWafer));
  }

  public TestDefinition patchy(boolean patchy) {
    return with(new Lineage(lineage.step, lineage.former, patchy, lineage.byWafer));
  }

  /** Names a wafer in a test step, which is empty unless the lot has a row for each step. */
  public static String key(String wafer, String step) {
    return wafer + KeyText.SEPARATOR + step;
  }

  public TestDefinition withLimitsByWafer(Map<String, SpecLimits> byWafer) {
    return with(new Lineage(lineage.step, lineage.former, lineage.patchy, byWafer));
  }

  /** This test as a column for some of the steps that ran it, with their limits. */
  public TestDefinition ofSteps(Predicate<String> steps) {
    Map<String, SpecLimits> byWafer = new TreeMap<>();
    lineage.byWafer.forEach(
        (key, limits) -> {
          int end = key.lastIndexOf(KeyText.SEPARATOR);
          if (steps.test(key.substring(end + 1))) {
            byWafer.merge(key(key.substring(0, end), ""), limits, SpecLimits::widest);
          }
        });
    return withLimitsByWafer(byWafer);
  }

  /** Those of all wafers that have none of their own. */
  public SpecLimits limits() {
    return new SpecLimits(low, high);
  }

  public SpecLimits limitsOn(String wafer) {
    return lineage.byWafer.isEmpty()
        ? limits()
        : lineage.byWafer.getOrDefault(key(wafer, ""), limits());
  }

  public SpecLimits limitsOn(String wafer, String step) {
    return lineage.byWafer.getOrDefault(key(wafer, step), limitsOn(wafer));
  }

  private TestDefinition with(Lineage other) {
    return new TestDefinition(name, units, low, high, other);
  }

  /** This test once it is scaled within its wafer or lot. */
  public TestDefinition inSigmas() {
    return of(name, "sigma");
  }

  public boolean hasLimits() {
    return Double.isFinite(low) || Double.isFinite(high);
  }

  public boolean fails(double value) {
    return value < low || value > high;
  }

  public void requireSameUnits(TestDefinition other) {
    if (!unitsAgree(other)) {
      throw Refusal.of(
          "Cannot mix the units '%s' and '%s' of the test '%s': convert one of them.",
          units, other.units, name);
    }
  }

  /** This, with its gaps filled from another source. Units that disagree are refused. */
  public TestDefinition or(TestDefinition other) {
    requireSameUnits(other);
    TestDefinition limits = hasLimits() ? this : other;
    return new TestDefinition(
            name,
            units.isEmpty() || other.units.equals(Prefixes.FRACTION) ? other.units : units,
            limits.low,
            limits.high,
            lineage)
        .inStep(step().equals(other.step()) ? step() : "")
        .formerly(other.lineage.former);
  }

  /**
   * Unknown units agree with any. Testers write V and v alike, but mV is not MV. Stored models and
   * lot tables may have % for a fraction.
   */
  public boolean unitsAgree(TestDefinition other) {
    return units.isEmpty()
        || other.units.isEmpty()
        || Set.of(Prefixes.FRACTION, "%").containsAll(List.of(units, other.units))
        || (units.equalsIgnoreCase(other.units)
            && (units.length() == 1 || units.startsWith("m") == other.units.startsWith("m")));
  }
}
