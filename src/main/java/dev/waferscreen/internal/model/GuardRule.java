package dev.waferscreen.internal.model;

import java.io.Serializable;

/**
 * A rule that flags dies far outside the good ones, whatever the test. A model holds it as one Cic
 * on each test that it watches.
 *
 * @param multiple the limit, in distances from the good dies' median to the farthest good die
 * @param everyTest whether it also watches the tests and sides on which no known defect has shown
 */
public record GuardRule(double multiple, boolean everyTest) implements Serializable {}
