/** What a test program consists of: tests with their names, units and limits, and test steps. */
package dev.waferscreen.internal.program;
