/**
 * The checks that decide whether a result can be trusted: leaks, weak models, and lots that differ
 * from the training lot.
 */
package dev.waferscreen.internal.check;
