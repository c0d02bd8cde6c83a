/**
 * What the weighted and the joint method share: histogram-based gradient boosting of a logistic
 * model, with early stopping by cross-validation. Each method brings its own search for terms.
 */
package dev.waferscreen.internal.learn.boost;
