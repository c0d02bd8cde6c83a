/** The passes that sum up a screened lot: its rules' flags, its tests and its wafers. */
package dev.waferscreen.internal.outlier.summary;
