/** Statistics that the methods and the outlier rules share. None of them knows Spark. */
package dev.waferscreen.internal.stats;
