/**
 * What the page draws: wafer maps, histograms and the reasons of flagged dies, with the passes that
 * gather them. Each is thinned to what a picture can show, so a page stays small for any lot.
 */
package dev.waferscreen.internal.report.picture;
