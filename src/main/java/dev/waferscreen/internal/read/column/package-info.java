/** What a column's name says of its role: a key, a bin, a verdict, a unit or a test. */
package dev.waferscreen.internal.read.column;
