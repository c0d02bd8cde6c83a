/** Fits what is usual in a lot: each test's distribution, and its wafer and site offsets. */
package dev.waferscreen.internal.outlier.fit;
