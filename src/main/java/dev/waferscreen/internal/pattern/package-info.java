/**
 * Reads where the fails of a wafer lie: names its pattern, and rates the risk of each passing die.
 */
package dev.waferscreen.internal.pattern;
