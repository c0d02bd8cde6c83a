package dev.waferscreen.internal.die;

/**
 * The outcome of joining the input's dies with the table in {@code --labels}, by the columns in
 * {@code key}. A label is {@code unused} if the input lacks its die.
 */
public record LabelMatches(
    String key, long matched, long unmatched, long conflicting, long unused) {}
