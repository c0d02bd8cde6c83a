package dev.waferscreen.internal.die;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** How a wafer lay on the prober, as far as its STDF WCR record or the user says. */
public record WaferLayout(Map<WaferLayout.Property, String> values) implements Serializable {
  public static final WaferLayout UNKNOWN = new WaferLayout(Map.of());

  /** What must be known to tell which physical die a place means. */
  public static final List<Property> ORIENTATION =
      List.of(Property.NOTCH, Property.X_DIRECTION, Property.Y_DIRECTION);

  /** What can be known of a layout, with the pattern that its value must match. */
  public enum Property {
    DEVICE("(?s).+", "a name"),
    NOTCH("top|right|bottom|left", "top, right, bottom or left"),
    X_DIRECTION("left|right", "left or right"),
    Y_DIRECTION("up|down", "up or down"),
    DIE_SIZE("\\d*\\.?\\d+x\\d*\\.?\\d+", "width and height in mm, such as 2.5x3");

    private final String form;
    private final String help;

    Property(String form, String help) {
      this.form = form;
      this.help = help;
    }
  }

  /** In mm, with the digits that the user or the WCR record gave. */
  public record DieSize(String width, String height) {}

  public WaferLayout {
    values.forEach(
        (property, value) -> {
          if (!value.matches(property.form)) {
            throw Refusal.of(
                "Cannot use --%s '%s': give %s.", Names.word(property), value, property.help);
          }
        });
    values = Map.copyOf(values);
  }

  public Optional<String> get(Property property) {
    return Optional.ofNullable(values.get(property));
  }

  public Optional<DieSize> dieSize() {
    return get(Property.DIE_SIZE)
        .map(size -> size.split("x", 2))
        .map(sides -> new DieSize(sides[0], sides[1]));
  }

  public WaferLayout commonWith(WaferLayout other) {
    Map<Property, String> both = new HashMap<>(values);
    both.entrySet().retainAll(other.values.entrySet());
    return new WaferLayout(both);
  }

  /** What both layouts know, and give different values for. */
  public List<Property> conflictsWith(WaferLayout other) {
    return Stream.of(Property.values())
        .filter(property -> get(property).isPresent() && other.get(property).isPresent())
        .filter(property -> !get(property).equals(other.get(property)))
        .toList();
  }

  /** Whether the two agree on the notch and the axes, as far as both know them. */
  public boolean liesLike(WaferLayout other) {
    return Collections.disjoint(conflictsWith(other), ORIENTATION);
  }

  /** Adds the user's options. The device's name always wins, while the rest only fills gaps. */
  public WaferLayout withOptions(WaferLayout given) {
    Map<Property, String> all = new HashMap<>(or(given).values);
    given.get(Property.DEVICE).ifPresent(name -> all.put(Property.DEVICE, name));
    return new WaferLayout(all);
  }

  /** This, with its gaps filled from another source. */
  public WaferLayout or(WaferLayout other) {
    Map<Property, String> all = new HashMap<>(other.values);
    all.putAll(values);
    return new WaferLayout(all);
  }

  public String toJson() {
    ObjectNode node = Json.object();
    new TreeMap<>(values)
        .forEach((property, value) -> node.put(Names.lower(property.name()), value));
    return node.toString();
  }

  public static WaferLayout fromJson(String json) {
    JsonNode node = Json.parse(json);
    Map<Property, String> values = new HashMap<>();
    for (Property property : Property.values()) {
      values.put(property, node.path(Names.lower(property.name())).asText());
    }
    values.values().removeIf(String::isEmpty);
    return new WaferLayout(values);
  }
}
