/**
 * A Spark table of dies: where its tests and its key are, and its dies as blocks for the kernels.
 */
package dev.waferscreen.internal.engine.table;
