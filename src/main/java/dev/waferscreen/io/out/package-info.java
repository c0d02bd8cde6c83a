/** Writes results, so that a failed run leaves nothing half written. */
package dev.waferscreen.io.out;
