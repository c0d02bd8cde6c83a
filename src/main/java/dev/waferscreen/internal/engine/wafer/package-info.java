/** Brings the dies of each wafer together in one task. */
package dev.waferscreen.internal.engine.wafer;
