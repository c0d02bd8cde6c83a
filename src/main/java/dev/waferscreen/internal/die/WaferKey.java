package dev.waferscreen.internal.die;

import java.util.List;

/** The lot and the id of a wafer. Either is empty where the table does not say. */
public record WaferKey(String lot, String wafer) {
  /** From a {@link KeyText} that starts with the two, such as that of a wafer or of its sites. */
  public static WaferKey of(String key) {
    List<String> values = KeyText.values(key);
    return new WaferKey(values.get(0), values.get(1));
  }

  public String text() {
    return KeyText.of(List.of(lot, wafer));
  }
}
