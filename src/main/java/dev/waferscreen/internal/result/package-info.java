/** Fills the result folder of a command. */
package dev.waferscreen.internal.result;
