/**
 * Chooses the cutoff from which a score flags a die, overall and for each batch, from counts of
 * scores. It needs no Spark. Start at {@code CutoffTuner}.
 */
package dev.waferscreen.internal.cutoff;
