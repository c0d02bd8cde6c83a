/**
 * The command line. It parses options and job files, starts Spark, and reports how a command ended.
 * The work is done in {@code internal.command}.
 */
package dev.waferscreen.cli;
