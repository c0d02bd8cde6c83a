package dev.waferscreen.internal.prepare;

import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.read.lot.RawDies;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * Tells whether a model was fitted on some of the files that it now scores, which are then no true
 * holdout. Files are compared by their content, and not by their names.
 */
public final class TrainingFiles {
  /** The key in a model's provenance. */
  public static final String KEY = "inputs.content";

  /** Some stored models have only a digest of the files' paths, under this key. */
  private static final String PATHS = "inputs.digest";

  private TrainingFiles() {}

  /** The fingerprints of the files, joined by commas. */
  public static String of(RawDies dies) {
    return fingerprints(dies).collect(Collectors.joining(","));
  }

  /** The files that a model has seen, with those of a lot that retunes it. */
  public static String of(RawDies dies, FittedModel model) {
    return Stream.concat(seen(model).stream().sorted(), fingerprints(dies))
        .distinct()
        .collect(Collectors.joining(","));
  }

  public static boolean overlap(RawDies dies, FittedModel model) {
    String paths =
        dies.origins().stream()
            .map(origin -> origin.file().name())
            .collect(Collectors.joining("\n"));
    return fingerprints(dies).anyMatch(seen(model)::contains)
        || DigestUtils.sha256Hex(paths).substring(0, 16).equals(model.provenance().get(PATHS));
  }

  private static Set<String> seen(FittedModel model) {
    return Set.of(StringUtils.split(model.provenance().getOrDefault(KEY, ""), ','));
  }

  private static Stream<String> fingerprints(RawDies dies) {
    return dies.origins().stream()
        .map(RawDies.Origin::fingerprint)
        .distinct()
        .flatMap(list -> Stream.of(StringUtils.split(list, ',')))
        .distinct();
  }
}
