/**
 * Moves values between Spark and primitive arrays without boxing, below Spark's row API where that
 * is safe.
 */
package dev.waferscreen.internal.engine.scan;
