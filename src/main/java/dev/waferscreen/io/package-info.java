/** Reads lots into one shape of table. {@link dev.waferscreen.io.Lots} is the supported way in. */
package dev.waferscreen.io;
