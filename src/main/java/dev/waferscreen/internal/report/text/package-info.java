/**
 * The findings in words: the sentences that the terminal, the page and summary.json share, and all
 * that the terminal prints.
 */
package dev.waferscreen.internal.report.text;
