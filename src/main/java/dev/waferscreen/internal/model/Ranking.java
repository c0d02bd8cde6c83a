package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.List;

/**
 * Each test judged alone, the best first, and the tests that can never be a Cic. The counts are of
 * the defective and the good training dies, which are the paper's T+ and T-.
 */
public record Ranking(List<Entry> entries, List<Skipped> skipped, long defective, long good)
    implements Serializable {

  /** A test's best interval, and how many of the dies that the method read lack a value for it. */
  public record Entry(Cic cic, long missing) implements Serializable {}

  /** A test that can never be a Cic. The reason is only shown and stored, never read by code. */
  public record Skipped(String test, String reason, long missing) implements Serializable {}

  public static final String CONSTANT = "constant";
  public static final String NO_VALUE = "no value on a defective training die";
  public static final String TOO_WIDE = "range too wide for floating point";

  public List<Cic> cics() {
    return entries.stream().map(Entry::cic).toList();
  }

  /** The number of tests offered. */
  public int tests() {
    return entries.size() + skipped.size();
  }

  public double defectiveShare(Cic cic) {
    return (double) cic.nPos() / defective;
  }

  public double goodShare(Cic cic) {
    return (double) cic.nNeg() / good;
  }
}
