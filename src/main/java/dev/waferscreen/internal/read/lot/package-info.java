/** The table that every reader gives, and how the tables of several files become one. */
package dev.waferscreen.internal.read.lot;
