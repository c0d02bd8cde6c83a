/** What a pass is made of, without Spark: blocks of dies, and aggregates that merge. */
package dev.waferscreen.internal.kernel;
