package dev.waferscreen.internal.read.stdf.records;

/** Says where and how a file stops being valid STDF or ATDF. */
public final class StdfDamage extends RuntimeException {

  private final boolean losesOnlyTheEnd;

  StdfDamage(String position, String symptom, boolean losesOnlyTheEnd) {
    super("at " + position + ", " + symptom);
    this.losesOnlyTheEnd = losesOnlyTheEnd;
  }

  static StdfDamage atLine(long line, String symptom, boolean losesOnlyTheEnd) {
    return new StdfDamage("line " + line, symptom, losesOnlyTheEnd);
  }

  /**
   * Whether the file merely stops early, or has only padding from here on. Otherwise more data may
   * lie behind the damage, which a partial read would drop.
   */
  public boolean losesOnlyTheEnd() {
    return losesOnlyTheEnd;
  }
}
