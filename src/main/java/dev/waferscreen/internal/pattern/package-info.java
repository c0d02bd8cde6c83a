/** Reads where a wafer's fails lie, to name its pattern and rate each passing die's risk. */
package dev.waferscreen.internal.pattern;
