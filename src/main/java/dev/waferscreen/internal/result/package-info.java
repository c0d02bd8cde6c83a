/**
 * Fills the result folder of a command: it writes the predictions, runs the Spark passes behind the
 * report's pictures, and puts the folder in place.
 */
package dev.waferscreen.internal.result;
