/**
 * Fits several methods on one holdout, ranks them, and finds the fewest tests that a model needs.
 */
package dev.waferscreen.internal.learn;
