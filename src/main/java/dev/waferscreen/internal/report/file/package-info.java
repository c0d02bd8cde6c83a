/**
 * The findings as files for programs: the CSV tables and summary.json. Their names, columns and
 * keys are supported, so a new one goes at the end and none is ever renamed.
 */
package dev.waferscreen.internal.report.file;
