package dev.waferscreen.internal.read.options;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * The parsed {@code --align} options: a transform for each <i>target</i>, in lower case. A target
 * is a step, a glob of file names or the word labels, and may end in one wafer, as {@code cp2@7}
 * does.
 */
public record Alignments(Map<String, GridTransform> transforms) implements Serializable {
  public static final Alignments NONE = new Alignments(Map.of());

  /** The target that means the table in {@code --labels}. */
  public static final String LABELS = "labels";

  /** Stands before the one wafer that a target is limited to. */
  public static final String WAFER = "@";

  /** Each item is like {@code CP2=x-1,y}. Semicolons may join several. */
  static Alignments parse(List<String> items) {
    Map<String, GridTransform> transforms = new LinkedHashMap<>();
    for (String item : items.stream().flatMap(list -> Stream.of(list.split(";"))).toList()) {
      String target = Names.lower(StringUtils.substringBeforeLast(item, "=").strip());
      Optional<GridTransform> transform =
          GridTransform.parse(StringUtils.substringAfterLast(item, "="));
      if (target.isEmpty()
          || transform.isEmpty()
          || transforms.put(target, transform.get()) != null) {
        throw Refusal.of(
            "Cannot use --align '%s': name a step, files or the labels once, and then the new x and"
                + " y, as in CP2=x-1,y or labels=22-x,y.",
            item);
      }
    }
    return new Alignments(transforms);
  }

  /** For reading the table of labels, where the target labels becomes the glob of all files. */
  Alignments forLabels() {
    Map<String, GridTransform> own = new LinkedHashMap<>();
    transforms.keySet().stream()
        .filter(Alignments::isOfLabels)
        .forEach(
            target -> own.put("*" + target.substring(LABELS.length()), transforms.get(target)));
    return new Alignments(own);
  }

  private static boolean isOfLabels(String target) {
    return target.equals(LABELS) || target.startsWith(LABELS + WAFER);
  }

  public boolean movesLabels() {
    return targets().size() < transforms.size();
  }

  /** The transform of one wafer's labels. A target with that wafer wins over the plain one. */
  public Optional<GridTransform> ofLabels(String wafer) {
    return transforms.keySet().stream()
        .filter(target -> isOfLabels(target) && (target.equals(LABELS) || isWafer(target, wafer)))
        .max(Comparator.comparingInt(String::length))
        .map(transforms::get);
  }

  /** The targets that are steps or files. */
  public List<String> targets() {
    return transforms.keySet().stream().filter(target -> !isOfLabels(target)).toList();
  }

  /**
   * The rows of one wafer, step and setup in one file, which all get the same transform. The
   * wafer's id is without its lot.
   */
  public record Rows(InputFile file, String step, RunSetup setup, String wafer) {}

  /** The target that some rows belong to. One with their wafer wins, then a file, then a step. */
  public Optional<String> target(Rows rows) {
    Predicate<String> ofFile =
        glob ->
            Stream.of(rows.file.fileName(), rows.file.name())
                .anyMatch(name -> FilenameUtils.wildcardMatch(Names.lower(name), glob));
    Predicate<String> ofStep =
        target -> TestSteps.means(TestSteps.code(target), TestSteps.code(rows.step), rows.setup);
    Predicate<String> ofWafer =
        target ->
            target.contains(WAFER)
                && isWafer(target, rows.wafer)
                && ofFile.or(ofStep).test(StringUtils.substringBeforeLast(target, WAFER));
    return Stream.of(ofWafer, ofFile, ofStep)
        .flatMap(matches -> targets().stream().filter(matches))
        .findFirst();
  }

  private static boolean isWafer(String target, String wafer) {
    return KeyText.number(StringUtils.substringAfterLast(target, WAFER)).equalsIgnoreCase(wafer);
  }

  public Optional<GridTransform> of(Rows rows) {
    return target(rows).map(transforms::get);
  }
}
