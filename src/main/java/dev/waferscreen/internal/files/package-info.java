/** Finds input files on any Hadoop file system and in archives, and opens them by content. */
package dev.waferscreen.internal.files;
