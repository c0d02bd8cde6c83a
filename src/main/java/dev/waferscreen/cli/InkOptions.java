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

/** What goes back to the floor: ink maps, and STDF files with new bins. */
final class InkOptions {
  @Option(names = "--ink-maps", description = "Write a map for each wafer to ink/.")
  boolean inkMaps;

  @Option(
      names = "--ink-format",
      paramLabel = "NAME",
      description = "Write ink maps as sinf (default) or g85.")
  String inkFormat = "";

  @Option(
      names = "--notch",
      paramLabel = "SIDE",
      description = "Ink maps: top, right, bottom or left, where the STDF does not say.")
  String notch = "";

  @Option(
      names = "--x-direction",
      paramLabel = "WAY",
      description = "Ink maps: x grows to the left or right.")
  String xDirection = "";

  @Option(
      names = "--y-direction",
      paramLabel = "WAY",
      description = "Ink maps: y grows up or down.")
  String yDirection = "";

  @Option(names = "--die-size", paramLabel = "WxH", description = "Ink maps: in mm, such as 2.5x3.")
  String dieSize = "";

  @Option(names = "--device", paramLabel = "NAME", description = "Ink maps: the product's name.")
  String device = "";

  @Option(
      names = "--sampled-steps",
      paramLabel = "STEP",
      split = ",",
      description = "Ink maps: the test steps that a good die may lack.")
  List<String> sampledSteps = new ArrayList<>();

  @Option(
      names = "--rebin",
      paramLabel = "BIN",
      description =
          "Copy each STDF file to stdf/, with the flagged dies in this bin. Ink maps then keep the"
              + " tester's bins.")
  @Nullable Integer rebin;

  /** Null where no copies are wanted. */
  @Nullable Integer rebin() {
    if (rebin != null) {
      // Other programs take the bins 0 and 1 as passes, and STDF has none beyond.
      InputException.requireRange("--rebin", rebin, 2, Short.MAX_VALUE);
    }
    return rebin;
  }

  /** Null where none are wanted. */
  @Nullable InkRequest ink() {
    Map<WaferLayout.Fact, String> facts = new EnumMap<>(WaferLayout.Fact.class);
    facts.put(WaferLayout.Fact.NOTCH, Names.lower(notch));
    facts.put(WaferLayout.Fact.X_DIRECTION, Names.lower(xDirection));
    facts.put(WaferLayout.Fact.Y_DIRECTION, Names.lower(yDirection));
    facts.put(WaferLayout.Fact.DIE_SIZE, Names.lower(dieSize));
    facts.put(WaferLayout.Fact.DEVICE, device);
    facts.values().removeIf(String::isEmpty);
    InkFormat format =
        inkFormat.isEmpty()
            ? InkFormat.SINF
            : Choices.parse("--ink-format", inkFormat, InkFormat.class);
    InkRequest ink = new InkRequest(format, new WaferLayout(facts), List.copyOf(sampledSteps));
    boolean wanted = inkMaps || !inkFormat.isEmpty();
    return wanted ? ink : null;
  }
}
