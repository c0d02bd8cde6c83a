/** Writes results, lot tables and saved models, so that a failed run leaves none half done. */
package dev.waferscreen.internal.store;
