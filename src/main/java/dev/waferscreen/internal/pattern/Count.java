package dev.waferscreen.internal.pattern;

/** The fails among some dies. */
record Count(double fails, double dies) {
  static final Count NONE = new Count(0, 0);

  Count plus(Count other) {
    return new Count(fails + other.fails, dies + other.dies);
  }

  Count minus(Count other) {
    return new Count(fails - other.fails, dies - other.dies);
  }

  double share() {
    return fails / dies;
  }

  /** As if one more die had the usual share, so that it is defined without any. */
  double share(double usual) {
    return (fails + usual) / (dies + 1);
  }

  /** How far its share lies above that of other dies: the signed root of the likelihood ratio. */
  double sigmas(Count others) {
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
