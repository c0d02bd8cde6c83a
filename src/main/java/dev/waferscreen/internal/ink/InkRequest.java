package dev.waferscreen.internal.ink;

import dev.waferscreen.internal.die.WaferLayout;
import java.io.Serializable;
import java.util.List;

/** The format of the ink maps, and what the user says of the wafers' layout and their steps. */
public record InkRequest(InkFormat format, WaferLayout layout, List<String> sampledSteps)
    implements Serializable {}
