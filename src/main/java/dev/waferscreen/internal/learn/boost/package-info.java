/**
 * What the weighted and the joint method share: tests cut into histogram bins, and logistic fits on
 * those.
 */
package dev.waferscreen.internal.learn.boost;
