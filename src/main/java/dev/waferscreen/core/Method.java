package dev.waferscreen.core;

/** How a model's Cics were learned. */
public enum Method {
  /** The fullest bin of each test, one point each. */
  PAPER,
  /** Intervals and points fitted by logistic boosting. */
  WEIGHTED
}
