/** CSV as people save it. Only {@link dev.waferscreen.io.csv.CsvLots} knows Spark. */
package dev.waferscreen.io.csv;
