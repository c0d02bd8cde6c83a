package dev.waferscreen.internal.model;

import java.io.Serializable;

/**
 * One rule for all dies far outside the good ones, which a model holds as a Cic on each test.
 *
 * @param multiple of the distance from the good dies' median to the farthest good die on that side
 * @param everyTest whether it also watches the tests and sides on which no known defect has shown
 */
public record GuardRule(double multiple, boolean everyTest) implements Serializable {}
