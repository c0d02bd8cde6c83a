/** Runs the outlier rules, which need no labels, on Spark. The packages below it know no Spark. */
package dev.waferscreen.internal.outlier;
