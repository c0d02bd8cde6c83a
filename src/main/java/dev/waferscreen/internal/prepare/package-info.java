/** From what was read to the dies, tests and labels that a command works on. */
package dev.waferscreen.internal.prepare;
