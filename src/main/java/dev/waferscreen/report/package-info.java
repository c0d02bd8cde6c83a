/**
 * What a run tells people: the summary, the tables, the terminal's text and the HTML page. It knows
 * no Spark.
 */
package dev.waferscreen.report;
