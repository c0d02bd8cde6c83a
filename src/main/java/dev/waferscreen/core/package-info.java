/**
 * What every method shares, with no Spark in it: dies in blocks, Cics, scoring and the fitted
 * {@link dev.waferscreen.core.Screen}. Internal: the supported API is {@code dev.waferscreen.ml}.
 */
package dev.waferscreen.core;
