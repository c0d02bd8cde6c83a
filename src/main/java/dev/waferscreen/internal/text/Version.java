package dev.waferscreen.internal.text;

/** The version of this build, which Maven writes into a resource. */
public final class Version {
  private Version() {}

  public static String current() {
    return Resources.read("text/version.txt").strip();
  }
}
