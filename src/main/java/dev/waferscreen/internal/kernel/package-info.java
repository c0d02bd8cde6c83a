/**
 * What a pass over the dies is made of, without Spark: blocks of dies, and aggregates that merge.
 */
package dev.waferscreen.internal.kernel;
