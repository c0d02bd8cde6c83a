/** Arithmetic on arrays of measurements: exact sums, sorting, rounding, and instrument codes. */
package dev.waferscreen.internal.numeric;
