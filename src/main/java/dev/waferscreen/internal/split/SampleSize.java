package dev.waferscreen.internal.split;

import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Wording;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** How many dies to draw: a count such as {@code 2}, or a share such as {@code 20%}. */
public record SampleSize(BigDecimal amount, boolean isShare) implements Serializable {
  private static final Pattern FORM = Pattern.compile("\\d{1,12}|(\\d{1,3}(\\.\\d*)?|\\.\\d+) ?%");
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  public static SampleSize percent(int percent) {
    return new SampleSize(BigDecimal.valueOf(percent), true);
  }

  /** Reads a size that is more than nothing. */
  public static SampleSize parse(Wording setting, String text) {
    String size = text.strip();
    if (FORM.matcher(size).matches()) {
      boolean share = size.endsWith("%");
      BigDecimal amount = new BigDecimal(size.replace("%", "").strip());
      if (amount.signum() > 0 && (!share || amount.compareTo(HUNDRED) <= 0)) {
        return new SampleSize(amount, share);
      }
    }
    throw Refusal.of(
        "Cannot use %s '%s': give a count of at least 1, or a share such as 20%% (above 0, at most"
            + " 100).",
        setting, text);
  }

  /** The number to draw from {@code population}. A share rounds up, in decimal arithmetic. */
  public long of(long population) {
    BigDecimal size =
        isShare ? amount.multiply(BigDecimal.valueOf(population)).movePointLeft(2) : amount;
    return size.setScale(0, RoundingMode.CEILING).longValueExact();
  }

  @Override
  public String toString() {
    return amount.toPlainString() + (isShare ? "%" : "");
  }
}
