/**
 * Counts scores and what a cutoff does to them: histograms of scores, confusion matrices, and their
 * confidence intervals. It needs no Spark.
 */
package dev.waferscreen.internal.metrics;
