/** Where the fails of one wafer lie: its pattern, and how close each passing die is to them. */
package dev.waferscreen.internal.pattern;
