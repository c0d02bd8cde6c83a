/** Tables that Spark reads for us: those of a catalog, and Delta folders. */
package dev.waferscreen.internal.read.catalog;
