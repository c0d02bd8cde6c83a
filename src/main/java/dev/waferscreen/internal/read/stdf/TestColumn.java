package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import java.io.Serializable;
import java.util.BitSet;
import java.util.NavigableMap;

/**
 * A column of results in one file.
 *
 * @param test as its first record defines it
 * @param sites those that ran it
 * @param changes limits that differ from the last wafer's, by the row at which their wafer starts
 */
record TestColumn(
    TestKey key, TestDefinition test, BitSet sites, NavigableMap<Long, SpecLimits> changes)
    implements Serializable {}
