/** What is usual in a lot: each test's distribution, and how its wafers and sites differ. */
package dev.waferscreen.internal.outlier.fit;
