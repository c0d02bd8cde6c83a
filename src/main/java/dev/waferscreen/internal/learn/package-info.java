/** Fits several methods on one holdout, ranks them, and finds the fewest tests that will do. */
package dev.waferscreen.internal.learn;
