package dev.waferscreen.core;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;

/**
 * What the tester says of a test. It travels as column metadata under the keys below.
 *
 * @param units empty where unknown
 * @param low the lower limit, or negative infinity
 * @param high the upper limit, or infinity
 */
public record Spec(String units, double low, double high) implements Serializable {
  private static final String UNITS = "units";
  private static final String LOW = "low_limit";
  private static final String HIGH = "high_limit";

  public static final Spec NONE = new Spec("", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Of a test that is scaled within its wafer or lot. */
  public static final Spec SIGMAS = new Spec("sigma", NONE.low, NONE.high);

  /** Reads a column's metadata, in which any key may be absent. */
  public static Spec fromJson(String json) {
    return of(Json.parse(json));
  }

  public static Spec of(JsonNode node) {
    return new Spec(
        node.path(UNITS).asText(""),
        node.path(LOW).asDouble(NONE.low),
        node.path(HIGH).asDouble(NONE.high));
  }

  /** Only what is known. */
  public ObjectNode toJson() {
    ObjectNode node = Json.NODES.objectNode();
    if (!units.isEmpty()) {
      node.put(UNITS, units);
    }
    if (Double.isFinite(low)) {
      node.put(LOW, low);
    }
    if (Double.isFinite(high)) {
      node.put(HIGH, high);
    }
    return node;
  }

  public boolean hasLimits() {
    return Double.isFinite(low) || Double.isFinite(high);
  }

  public boolean fails(double value) {
    return value < low || value > high;
  }

  /** This, with its gaps filled from another source. Units that disagree are refused. */
  public Spec or(Spec other, String test) {
    if (!units.isEmpty() && !other.units.isEmpty() && !sameUnits(other)) {
      throw new InputException(
          "Cannot mix the units '"
              + units
              + "' and '"
              + other.units
              + "' of the test '"
              + test
              + "': convert one of them.");
    }
    Spec limits = hasLimits() ? this : other;
    return new Spec(units.isEmpty() ? other.units : units, limits.low, limits.high);
  }

  /** Testers write V and v alike, but mV is not MV. */
  private boolean sameUnits(Spec other) {
    return units.equalsIgnoreCase(other.units)
        && (units.length() == 1 || units.startsWith("m") == other.units.startsWith("m"));
  }
}
