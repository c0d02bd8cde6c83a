/**
 * Reads CSV, from a plain table to a tester's datalog with a title, rows of limits and summaries.
 * {@link dev.waferscreen.internal.read.csv.CsvLots} is the way in.
 */
package dev.waferscreen.internal.read.csv;
