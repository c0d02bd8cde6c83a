/** The commands. Each takes one typed request, writes its folder, and gives the terminal's text. */
package dev.waferscreen.internal.command;
