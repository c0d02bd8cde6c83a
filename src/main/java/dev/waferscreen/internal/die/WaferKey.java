package dev.waferscreen.internal.die;

import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/**
 * The lot and the id of a wafer. Either is empty where the table does not say.
 *
 * <p>Where two devices were tested at the same places of one wafer, each counts as a wafer of its
 * own, such as {@code 7~CHIPA}. Results and lot tables store only that name, so it is read back
 * here.
 */
public record WaferKey(String lot, String wafer) {
  private static final String BEFORE_DEVICE = "~";

  /** From any {@link KeyText} that starts with a lot and a wafer, such as that of a site. */
  public static WaferKey of(String key) {
    List<String> values = KeyText.values(key);
    return new WaferKey(values.get(0), values.get(1));
  }

  public String text() {
    return KeyText.of(List.of(lot, wafer));
  }

  /** The key of one device's dies on this wafer. */
  public WaferKey forDevice(String device) {
    return new WaferKey(lot, wafer + BEFORE_DEVICE + device);
  }

  public boolean namesDevice() {
    return wafer.contains(BEFORE_DEVICE);
  }

  /** The whole wafer, if {@link #forDevice} made this key for that device. */
  public Optional<WaferKey> withoutDevice(String device) {
    String id = StringUtils.removeEnd(wafer, BEFORE_DEVICE + device);
    return id.equals(wafer) ? Optional.empty() : Optional.of(new WaferKey(lot, id));
  }

  /** The id on the physical wafer, without any device. A device's name has no lower case. */
  public String physicalId() {
    return wafer.replaceFirst("(?<=.)" + BEFORE_DEVICE + "[^a-z~]+$", "");
  }
}
