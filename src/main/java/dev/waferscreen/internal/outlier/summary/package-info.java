/**
 * The passes that sum up a screened lot: what each rule flags, how each test reads, and which
 * wafers stand apart.
 */
package dev.waferscreen.internal.outlier.summary;
