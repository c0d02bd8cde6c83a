/**
 * Shares each lot's yield budget among the suspects, and turns the result into limits and reasons.
 */
package dev.waferscreen.internal.outlier.budget;
