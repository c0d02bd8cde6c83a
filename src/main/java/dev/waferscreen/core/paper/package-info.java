/** The paper's way from training dies to Cics: Scale, histograms, n_diff, FindCics, AutoCics. */
package dev.waferscreen.core.paper;
