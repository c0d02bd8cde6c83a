/** Shares each lot's budget among the suspects, and turns the result into limits and reasons. */
package dev.waferscreen.internal.outlier.budget;
