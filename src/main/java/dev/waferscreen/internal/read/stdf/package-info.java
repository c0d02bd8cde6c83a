/**
 * Reads STDF V4, the format that testers write, and copies it with new bins. {@link
 * dev.waferscreen.internal.read.stdf.StdfLots} is the way in.
 */
package dev.waferscreen.internal.read.stdf;
