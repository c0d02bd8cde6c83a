/**
 * The folders that we write: results, lot tables and saved models. A failed run leaves none half
 * written.
 */
package dev.waferscreen.internal.store;
