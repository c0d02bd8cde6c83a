package dev.waferscreen.job;

import dev.waferscreen.core.WaferLayout;
import dev.waferscreen.io.out.OutputFolder;
import org.jspecify.annotations.Nullable;

/**
 * Where a command writes, and what besides the usual.
 *
 * @param reasons whether predictions name the Cics that fired
 * @param pat whether to show the baseline; null to show it where both methods are compared
 * @param ink what the user says of the wafers' layout; null for no ink maps
 */
public record Output(
    String folder,
    OutputFolder.Earlier earlier,
    boolean reasons,
    @Nullable Boolean pat,
    @Nullable WaferLayout ink) {}
