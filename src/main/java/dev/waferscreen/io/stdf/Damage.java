package dev.waferscreen.io.stdf;

/** Bytes that are not STDF. */
final class Damage extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The offset counts unpacked bytes. */
  Damage(long offset, String sign) {
    super("at offset " + offset + ", " + sign);
  }
}
