/** Applies a model to a Spark table: finds and scales its tests, and scores its dies. */
package dev.waferscreen.internal.score;
