package dev.waferscreen.internal.report.picture;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.waferscreen.internal.text.Json;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Numbers for the page's scripts. They have few digits, to keep the page small. */
public final class ChartNumbers {
  private ChartNumbers() {}

  public static ArrayNode of(double... values) {
    ArrayNode array = Json.NODES.arrayNode();
    DoubleStream.of(values).forEach(value -> array.add(brief(value)));
    return array;
  }

  /** A whole number as it is, any other to four digits, and null for what is not finite. */
  public static @Nullable BigDecimal brief(double value) {
    if (!Double.isFinite(value)) {
      return null;
    }
    return value == Math.rint(value)
        ? BigDecimal.valueOf((long) value)
        : new BigDecimal(value, new MathContext(4));
  }
}
