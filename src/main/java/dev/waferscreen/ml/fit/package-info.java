/** Internal: the passes of each method, from a split to a model, its scores and its figures. */
package dev.waferscreen.ml.fit;
