package dev.waferscreen.internal.program;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.SiPrefixes;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A parametric test: its column's name, units and spec limits. All but the name is stored as JSON,
 * in the column's metadata and in saved models.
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
   * What the input files tell of a test besides its units and usual limits.
   *
   * @param step the test step that measured it; empty where that is not known
   * @param former the names that it had in another program revision, or in a stored model or table
   * @param patchy whether some file that was read lacks it
   * @param byWafer the limits of the wafers that were tested under other than the usual ones
   */
  public record Lineage(
      String step, List<FormerName> former, boolean patchy, Map<WaferStep, SpecLimits> byWafer)
      implements Serializable {
    public static final Lineage NONE = new Lineage("", List.of(), false, Map.of());
  }

  /** A wafer's {@link KeyText} with a step, which is empty unless the table has a row a step. */
  public record WaferStep(String wafer, String step) implements Serializable {
    private static WaferStep fromJson(String key) {
      int end = key.lastIndexOf(KeyText.SEPARATOR);
      return new WaferStep(key.substring(0, Math.max(0, end)), key.substring(end + 1));
    }

    private String toJson() {
      return wafer + KeyText.SEPARATOR + step;
    }
  }

  /** Another name of a test, which it had on these sites, or on all if none is listed. */
  public record FormerName(String name, List<Integer> sites) implements Serializable {}

  public TestDefinition(String name, String units, double low, double high) {
    this(name, units, low, high, Lineage.NONE);
  }

  public static TestDefinition of(String name, String units) {
    return new TestDefinition(name, units, NO_LOW, NO_HIGH);
  }

  /** Reads metadata, in which any key may be absent. */
  public static TestDefinition fromJson(String name, JsonNode node) {
    List<FormerName> former =
        node.has(FORMER) ? Json.list(node, FORMER, TestDefinition::formerName) : List.of();
    Map<WaferStep, SpecLimits> byWafer = new HashMap<>();
    JsonNode wafers = node.path(BY_WAFER);
    wafers
        .fieldNames()
        .forEachRemaining(key -> byWafer.put(WaferStep.fromJson(key), limits(wafers.get(key))));
    SpecLimits limits = limits(node);
    return new TestDefinition(
        name,
        node.path(UNITS).asText(""),
        limits.low(),
        limits.high(),
        new Lineage(node.path(STEP).asText(""), former, node.path(PATCHY).asBoolean(), byWafer));
  }

  private static FormerName formerName(JsonNode node) {
    return new FormerName(node.path("name").asText(), Json.list(node, "sites", JsonNode::asInt));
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

  /** Leaves out whatever is unknown. */
  public ObjectNode toJson() {
    ObjectNode node = Json.object();
    if (!units.isEmpty()) {
      node.put(UNITS, units);
    }
    put(node, limits());
    if (!lineage.byWafer.isEmpty()) {
      ObjectNode wafers = node.putObject(BY_WAFER);
      Map<String, SpecLimits> sorted = new TreeMap<>();
      lineage.byWafer.forEach((key, limits) -> sorted.put(key.toJson(), limits));
      sorted.forEach((key, limits) -> put(wafers.putObject(key), limits));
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
    List<FormerName> former = all.filter(other -> !other.name.equals(name)).toList();
    return with(new Lineage(lineage.step, former, lineage.patchy, lineage.byWafer));
  }

  public TestDefinition patchy(boolean patchy) {
    return with(new Lineage(lineage.step, lineage.former, patchy, lineage.byWafer));
  }

  public TestDefinition withLimitsByWafer(Map<WaferStep, SpecLimits> byWafer) {
    return with(new Lineage(lineage.step, lineage.former, lineage.patchy, byWafer));
  }

  /** This test as one column for some of its steps. Each wafer gets the widest of their limits. */
  public TestDefinition ofSteps(Predicate<String> steps) {
    Map<WaferStep, SpecLimits> byWafer = new HashMap<>();
    lineage.byWafer.forEach(
        (key, limits) -> {
          if (steps.test(key.step)) {
            byWafer.merge(new WaferStep(key.wafer, ""), limits, SpecLimits::widest);
          }
        });
    return withLimitsByWafer(byWafer);
  }

  /** The usual limits, which hold on every wafer that has none of its own. */
  public SpecLimits limits() {
    return new SpecLimits(low, high);
  }

  public SpecLimits limitsOn(String wafer) {
    return lineage.byWafer.getOrDefault(new WaferStep(wafer, ""), limits());
  }

  public SpecLimits limitsOn(WaferStep key) {
    return lineage.byWafer.getOrDefault(key, limitsOn(key.wafer));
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
    String known = units.isEmpty() || other.units.equals(SiPrefixes.FRACTION) ? other.units : units;
    return new TestDefinition(name, known, limits.low, limits.high, lineage)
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
        || Set.of(SiPrefixes.FRACTION, "%").containsAll(List.of(units, other.units))
        || (units.equalsIgnoreCase(other.units)
            && (units.length() == 1 || units.startsWith("m") == other.units.startsWith("m")));
  }
}
