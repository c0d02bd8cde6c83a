/** What a command found, as typed values from which the files, text and page are made. */
package dev.waferscreen.internal.report.data;
