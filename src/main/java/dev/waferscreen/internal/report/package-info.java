/**
 * What a command tells people. The package {@code data} holds what it found and {@code picture}
 * what the page draws; {@code file}, {@code text} and {@code html} give those their form. Nothing
 * here decides whether a result is in doubt, and nothing here needs Spark.
 */
package dev.waferscreen.internal.report;
