/** What goes back to the test floor: ink maps, and copies of STDF files with new bins. */
package dev.waferscreen.internal.ink;
