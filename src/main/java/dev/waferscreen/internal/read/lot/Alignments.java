package dev.waferscreen.internal.read.lot;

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

/** What {@code --align} says: for the name of a step, of some files or of the labels, a move. */
public record Alignments(Map<String, GridTransform> moves) implements Serializable {
  public static final Alignments NONE = new Alignments(Map.of());

  /** The name of the table in {@code --labels}. */
  public static final String LABELS = "labels";

  /** Stands before the one wafer that a name is meant for. */
  public static final String WAFER = "@";

  /** Each item is as {@code CP2=x-1,y}. Semicolons may join several. */
  static Alignments parse(List<String> items) {
    Map<String, GridTransform> moves = new LinkedHashMap<>();
    for (String item : items.stream().flatMap(some -> Stream.of(some.split(";"))).toList()) {
      String name = Names.lower(StringUtils.substringBeforeLast(item, "=").strip());
      Optional<GridTransform> move = GridTransform.parse(StringUtils.substringAfterLast(item, "="));
      if (name.isEmpty() || move.isEmpty() || moves.put(name, move.get()) != null) {
        throw Refusal.of(
            "Cannot use --align '%s': name a step, files or the labels once, and then the new x and"
                + " y, as in CP2=x-1,y or labels=22-x,y.",
            item);
      }
    }
    return new Alignments(moves);
  }

  /** For the table of labels, all of whose files move alike. */
  Alignments forLabels() {
    Map<String, GridTransform> own = new LinkedHashMap<>();
    moves.keySet().stream()
        .filter(Alignments::isOfLabels)
        .forEach(name -> own.put("*" + name.substring(LABELS.length()), moves.get(name)));
    return new Alignments(own);
  }

  private static boolean isOfLabels(String name) {
    return name.equals(LABELS) || name.startsWith(LABELS + WAFER);
  }

  public boolean movesLabels() {
    return names().size() < moves.size();
  }

  /** The move of one wafer's labels. */
  public Optional<GridTransform> ofLabels(String wafer) {
    return moves.keySet().stream()
        .filter(name -> isOfLabels(name) && (name.equals(LABELS) || isWafer(name, wafer)))
        .max(Comparator.comparingInt(String::length))
        .map(moves::get);
  }

  /** The names of steps and files. */
  public List<String> names() {
    return moves.keySet().stream().filter(name -> !isOfLabels(name)).toList();
  }

  /**
   * Some rows that lie alike.
   *
   * @param wafer its id without the lot
   */
  public record Rows(InputFile file, String step, RunSetup setup, String wafer) {}

  /** The name that holds for some rows. That of a wafer goes first, and then that of the file. */
  public Optional<String> name(Rows rows) {
    Predicate<String> ofFile =
        glob ->
            Stream.of(rows.file.fileName(), rows.file.name())
                .anyMatch(name -> FilenameUtils.wildcardMatch(Names.lower(name), glob));
    Predicate<String> ofStep = name -> isStep(TestSteps.code(name), rows);
    Predicate<String> ofWafer =
        name ->
            name.contains(WAFER)
                && isWafer(name, rows.wafer)
                && ofFile.or(ofStep).test(StringUtils.substringBeforeLast(name, WAFER));
    return Stream.of(ofWafer, ofFile, ofStep)
        .flatMap(holds -> names().stream().filter(holds))
        .findFirst();
  }

  private static boolean isWafer(String name, String wafer) {
    return KeyText.number(StringUtils.substringAfterLast(name, WAFER)).equalsIgnoreCase(wafer);
  }

  private static boolean isStep(String name, Rows rows) {
    String step = TestSteps.code(rows.step);
    return name.equals(step)
        || (name.contains(TestSteps.APART)
            && TestSteps.withoutCondition(name).equals(step)
            && rows.setup.isCalled(StringUtils.substringAfter(name, TestSteps.APART)));
  }

  public Optional<GridTransform> of(Rows rows) {
    return name(rows).map(moves::get);
  }
}
