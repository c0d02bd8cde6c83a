package dev.waferscreen.internal.job;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A command line as the user gave it, with the settings of any job file written out as options.
 *
 * @param values by the option's name without its dashes, a value for each time that it was given
 */
public record Invocation(String command, List<String> inputs, Map<String, List<String>> values) {
  /** Each option's values as one text. */
  public Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>();
    values.forEach((name, all) -> options.put(name, String.join(",", all)));
    return options;
  }

  /** The line that repeats the command, quoted for a POSIX shell. */
  public String commandLine() {
    List<String> words = new ArrayList<>(List.of("waferscreen", command));
    words.addAll(inputs);
    values.forEach((name, all) -> all.forEach(value -> words.add("--" + name + "=" + value)));
    return words.stream().map(Invocation::quoted).collect(Collectors.joining(" "));
  }

  private static String quoted(String word) {
    return word.matches("[\\w%+,./:=@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
