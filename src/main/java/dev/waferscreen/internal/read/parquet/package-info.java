/** Reads Parquet, and sorts out the files that belong to a Delta table or a stream. */
package dev.waferscreen.internal.read.parquet;
