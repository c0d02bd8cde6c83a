/**
 * Internal: how a table's dies reach the kernels of {@code core}, and how their states come back.
 */
package dev.waferscreen.ml.pass;
