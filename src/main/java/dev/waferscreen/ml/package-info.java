/**
 * The MLlib stages. Three classifiers learn a {@code CicModel} from labelled dies, while {@code
 * OutlierScreen} and {@code PatternClassifier} need no labels. There are also a selector of tests,
 * a scaler against drift, and an evaluator.
 *
 * @serial exclude
 */
package dev.waferscreen.ml;
