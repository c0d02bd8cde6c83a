package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.numeric.PackedValues;
import java.io.Serializable;

/**
 * The training dies of a block, which the first pass keeps so that the second need not read.
 *
 * @param cells test by test: the good dies, then the defective ones
 */
record TrainingDies(int good, int defective, PackedValues cells) implements Serializable {}
