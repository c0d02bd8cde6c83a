/**
 * The one place that decides whether a result is in doubt: leaks, weak models, lots that differ
 * from the training lot, and wafers that stand apart. Each finding becomes a warning with a kind,
 * and the report only shows those.
 */
package dev.waferscreen.internal.check;
