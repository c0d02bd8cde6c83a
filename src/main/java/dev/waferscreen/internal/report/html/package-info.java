/**
 * The findings as report.html: one file with its styles, scripts and data, which needs no network.
 * The templates and scripts are resources of the parent package.
 */
package dev.waferscreen.internal.report.html;
