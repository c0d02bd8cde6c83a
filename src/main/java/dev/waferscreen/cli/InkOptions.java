package dev.waferscreen.cli;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.ink.InkFormat;
import dev.waferscreen.internal.ink.InkRequest;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for what goes back to the test floor: ink maps, and STDF files with new bins. */
final class InkOptions {
  @Option(
      names = "--ink-maps",
      description =
          "Writes an ink map for each wafer to ink/ in the output folder. It marks the flagged dies"
              + " and the tester's fails.")
  boolean inkMaps;

  @Option(
      names = "--ink-format",
      paramLabel = "NAME",
      description =
          "The format of the ink maps: sinf, or g85 for SEMI G85. It implies --ink-maps. Default:"
              + " sinf.")
  String inkFormat = "";

  @Option(
      names = "--notch",
      paramLabel = "SIDE",
      description =
          "For ink maps, the side of the wafer's notch where the input does not state it: top,"
              + " right, bottom or left.")
  String notch = "";

  @Option(
      names = "--x-direction",
      paramLabel = "WAY",
      description =
          "For ink maps, the way in which x grows where the input does not state it: left or"
              + " right.")
  String xDirection = "";

  @Option(
      names = "--y-direction",
      paramLabel = "WAY",
      description =
          "For ink maps, the way in which y grows where the input does not state it: up or down.")
  String yDirection = "";

  @Option(
      names = "--die-size",
      paramLabel = "WxH",
      description =
          "For ink maps, a die's width and height in mm where the input does not state them, as in"
              + " 2.5x3.")
  String dieSize = "";

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "For ink maps, the product's name. It replaces the name in the input.")
  String device = "";

  @Option(
      names = "--sampled-steps",
      paramLabel = "STEP",
      split = ",",
      description =
          "For ink maps, the test steps that only some dies go through, such as CP2. A die that"
              + " lacks any other step of its lot is not inked good.")
  List<String> sampledSteps = new ArrayList<>();

  @Option(
      names = "--rebin",
      paramLabel = "BIN",
      description =
          "Writes a copy of each STDF file to stdf/, in which the flagged dies fail in this bin."
              + " Choose an unused bin from 2 to 32767. Ink maps then show the tester's bins.")
  @Nullable Integer rebin;

  /** The bin for flagged dies, or null if no copies are wanted. */
  @Nullable Integer rebin() {
    if (rebin != null) {
      // Other programs take the bins 0 and 1 as passes, and STDF has no bin above 32767.
      InputException.requireRange("--rebin", rebin, 2, Short.MAX_VALUE);
    }
    return rebin;
  }

  /** What the ink maps are to be like, or null if none are wanted. */
  @Nullable InkRequest ink() {
    Map<WaferLayout.Property, String> layout = new EnumMap<>(WaferLayout.Property.class);
    layout.put(WaferLayout.Property.NOTCH, Names.lower(notch));
    layout.put(WaferLayout.Property.X_DIRECTION, Names.lower(xDirection));
    layout.put(WaferLayout.Property.Y_DIRECTION, Names.lower(yDirection));
    layout.put(WaferLayout.Property.DIE_SIZE, Names.lower(dieSize));
    layout.put(WaferLayout.Property.DEVICE, device);
    layout.values().removeIf(String::isEmpty);
    InkFormat format =
        inkFormat.isEmpty()
            ? InkFormat.SINF
            : Choices.parse("--ink-format", inkFormat, InkFormat.class);
    InkRequest ink = new InkRequest(format, new WaferLayout(layout), List.copyOf(sampledSteps));
    return inkMaps || !inkFormat.isEmpty() ? ink : null;
  }
}
