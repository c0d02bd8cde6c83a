/** STDF V4. Only {@link dev.waferscreen.io.stdf.StdfLots} and its retest step know Spark. */
package dev.waferscreen.io.stdf;
