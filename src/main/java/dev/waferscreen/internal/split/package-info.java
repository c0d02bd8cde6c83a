/**
 * Divides the dies into the subsets that train, tune and are held out. The result never depends on
 * how the table is partitioned.
 */
package dev.waferscreen.internal.split;
