/** Shares a yield budget among the rules, and turns what each may flag into limits. */
package dev.waferscreen.internal.outlier.budget;
