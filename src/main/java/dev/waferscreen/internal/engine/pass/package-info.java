/** Runs a pass over some items, as a Spark job or on the driver, and brings its result back. */
package dev.waferscreen.internal.engine.pass;
