/**
 * What a command found, as typed values. The files, the terminal and the page are all made from
 * these.
 */
package dev.waferscreen.internal.report.data;
