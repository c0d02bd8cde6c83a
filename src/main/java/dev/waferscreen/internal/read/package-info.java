/** From files of any format to a table with a row for each die and a column for each test. */
package dev.waferscreen.internal.read;
