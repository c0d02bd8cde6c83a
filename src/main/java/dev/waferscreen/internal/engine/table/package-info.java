/** A Spark table of dies, with its tests and its key, and how it becomes blocks for the kernels. */
package dev.waferscreen.internal.engine.table;
