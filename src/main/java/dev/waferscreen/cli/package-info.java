/** The command line. It only parses; {@link dev.waferscreen.cli.Main} is the jar's main class. */
package dev.waferscreen.cli;
