/** Statistics that the joint method and the outlier rules share. None of it knows Spark. */
package dev.waferscreen.internal.stats;
