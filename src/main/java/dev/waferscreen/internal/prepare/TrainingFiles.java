package dev.waferscreen.internal.prepare;

import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.read.lot.RawDies;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;

/** Tells whether a model has seen some of a lot's files, by their content and not their names. */
public final class TrainingFiles {
  /** The key in a model's provenance. */
  public static final String KEY = "inputs.content";

  /** An earlier release kept a digest of the files' paths under this key. */
  private static final String PATHS = "inputs.digest";

  private TrainingFiles() {}

  public static String of(RawDies lot) {
    return fingerprints(lot).collect(Collectors.joining(","));
  }

  /** The files that a model has seen, with those of a lot that retunes it. */
  public static String of(RawDies lot, FittedModel model) {
    return Stream.concat(seen(model).stream().sorted(), fingerprints(lot))
        .distinct()
        .collect(Collectors.joining(","));
  }

  public static boolean overlap(RawDies lot, FittedModel model) {
    String paths =
        lot.origins().stream().map(one -> one.file().name()).collect(Collectors.joining("\n"));
    return fingerprints(lot).anyMatch(seen(model)::contains)
        || DigestUtils.sha256Hex(paths).substring(0, 16).equals(model.provenance().get(PATHS));
  }

  private static Set<String> seen(FittedModel model) {
    return Set.of(StringUtils.split(model.provenance().getOrDefault(KEY, ""), ','));
  }

  private static Stream<String> fingerprints(RawDies lot) {
    return lot.origins().stream()
        .map(RawDies.Origin::fingerprint)
        .distinct()
        .flatMap(list -> Stream.of(StringUtils.split(list, ',')))
        .distinct();
  }
}
