/**
 * The outlier rules, and the scores that they give a group's dies. Start at {@link
 * dev.waferscreen.internal.outlier.rule.Rule}.
 */
package dev.waferscreen.internal.outlier.rule;
