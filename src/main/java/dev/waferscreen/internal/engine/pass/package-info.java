/** Runs a pass, which is one reading of all its input, as a Spark job or on the driver. */
package dev.waferscreen.internal.engine.pass;
