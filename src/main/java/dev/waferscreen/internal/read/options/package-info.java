/** The options that say how files are read, for the commands and the API alike. */
package dev.waferscreen.internal.read.options;
