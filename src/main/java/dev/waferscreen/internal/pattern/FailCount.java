package dev.waferscreen.internal.pattern;

/** The fails among some dies. */
record FailCount(double fails, double dies) {
  static final FailCount NONE = new FailCount(0, 0);

  FailCount plus(FailCount other) {
    return new FailCount(fails + other.fails, dies + other.dies);
  }

  FailCount minus(FailCount other) {
    return new FailCount(fails - other.fails, dies - other.dies);
  }

  double share() {
    return fails / dies;
  }

  /** The share as if one more die had the usual one, so that it is defined without any dies. */
  double share(double usual) {
    return (fails + usual) / (dies + 1);
  }

  /** How far its share lies above that of other dies, as the signed root of the G statistic. */
  double sigmas(FailCount others) {
    double both = plus(others).share(0.5);
    return Math.signum(fails * others.dies - others.fails * dies)
        * Math.hypot(sigmas(both), others.sigmas(both));
  }

  /** The same against a known share. */
  double sigmas(double usual) {
    double ratio = term(fails, dies * usual) + term(dies - fails, dies * (1 - usual));
    return Math.signum(fails - dies * usual) * Math.sqrt(Math.max(0, 2 * ratio));
  }

  private static double term(double seen, double expected) {
    return seen <= 0 ? 0 : seen * Math.log(seen / expected);
  }
}
