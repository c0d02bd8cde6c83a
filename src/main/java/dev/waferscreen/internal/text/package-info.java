/** Formats and finds names, numbers, units and JSON. */
package dev.waferscreen.internal.text;
