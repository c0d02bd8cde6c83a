/**
 * The records of STDF V4, as bytes. ATDF, the text form of STDF, is translated into them, so that
 * one reader serves both.
 */
package dev.waferscreen.internal.read.stdf.records;
