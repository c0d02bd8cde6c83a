/**
 * Applies a model to a Spark table: finds and scales its tests, scores the dies, and counts the
 * scores.
 */
package dev.waferscreen.internal.score;
