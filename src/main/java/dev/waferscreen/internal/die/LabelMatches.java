package dev.waferscreen.internal.die;

/**
 * The outcome of joining the input's dies with the table in {@code --labels}.
 *
 * @param key the columns by which they were joined
 * @param unused the labelled dies that the input does not have
 */
public record LabelMatches(
    String key, long matched, long unmatched, long conflicting, long unused) {}
