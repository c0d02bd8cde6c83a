/** Reads a table's values as primitive arrays, below Spark's row API where that is safe. */
package dev.waferscreen.internal.engine.scan;
