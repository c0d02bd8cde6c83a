package dev.waferscreen.internal.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A command as it was given, with a job file's settings written out.
 *
 * @param values by the option's name, without the dashes in front; one for each time that it was
 *     given
 */
public record Invocation(String command, List<String> inputs, Map<String, List<String>> values) {
  /** Each option's values as one text. */
  public Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>();
    values.forEach((name, all) -> options.put(name, String.join(",", all)));
    return options;
  }

  /** For a POSIX shell. */
  public String commandLine() {
    return Stream.of(
            Stream.of("waferscreen", command),
            inputs.stream(),
            values.entrySet().stream()
                .flatMap(
                    option ->
                        option.getValue().stream()
                            .map(value -> "--" + option.getKey() + "=" + value)))
        .flatMap(words -> words)
        .map(
            word -> word.matches("[\\w%+,./:=@-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
