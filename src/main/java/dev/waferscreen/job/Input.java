package dev.waferscreen.job;

import dev.waferscreen.io.table.ReadOptions;
import java.util.List;

/**
 * Which dies a command reads, and what is known of them.
 *
 * @param where a condition in SQL; empty for all dies
 * @param before a test that the dies must have reached and the tests must precede; empty for none
 */
public record Input(
    List<String> paths, ReadOptions read, Labelling labelling, String where, String before) {}
