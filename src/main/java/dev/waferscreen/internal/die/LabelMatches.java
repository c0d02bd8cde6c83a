package dev.waferscreen.internal.die;

/**
 * How the dies of a lot met the labels of another table.
 *
 * @param key the columns by which they were joined
 * @param unused the labelled dies that the lot does not have
 */
public record LabelMatches(
    String key, long matched, long unmatched, long conflicting, long unused) {}
