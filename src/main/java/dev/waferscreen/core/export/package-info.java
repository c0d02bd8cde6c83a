/**
 * A model for use without Spark: as JSON that {@link dev.waferscreen.core.export.PortableModel}
 * scores from, and as SQL.
 */
package dev.waferscreen.core.export;
