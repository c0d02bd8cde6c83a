/** The use cases: each reads, computes, writes its folder, and returns what the terminal shows. */
package dev.waferscreen.job;
