/** The data source {@code waferscreen}, through which Spark's own reader reaches ours. */
package dev.waferscreen.internal.source;
