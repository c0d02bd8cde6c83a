package dev.waferscreen.cli;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine;

/**
 * Reads the job file of {@code --config}, which has a line {@code option=value} for each option.
 * The command line wins over it. A command ignores the options of other commands, so that one file
 * can serve several.
 */
final class JobFile {
  static final String OPTION = "config";
  private static final String INPUT = "input";

  /** The Spark setting in which the launcher sends the file's content to a driver elsewhere. */
  private static final String SHIPPED = "spark.waferscreen.jobFileBase64";

  /**
   * The options that only tuning uses. A shared job file may hold them, so a score without {@code
   * --retune} drops them where it would otherwise refuse or record them.
   */
  private static final List<String> TUNING =
      List.of("objective", "min-batch-labels", "pooling", "holdout", "split-column", "seed");

  private JobFile() {}

  /** The arguments, followed by what the job file adds to them. */
  static String[] expand(CommandLine line, String[] args) throws IOException {
    CommandLine command = args.length == 0 ? null : line.getSubcommands().get(args[0]);
    if (command == null
        || Stream.of(args).noneMatch(arg -> arg.matches("(?s)--" + OPTION + "(=.*)?"))) {
      return args;
    }
    // This first parse must not fail, since a required option may still come from the file.
    CommandLine lenient = Main.parser();
    Stream.of(lenient, lenient.getSubcommands().get(args[0]))
        .forEach(each -> each.getCommandSpec().parser().collectErrors(true));
    CommandLine.ParseResult given = lenient.parseArgs(args).subcommand();
    String file = given.matchedOptionValue("--" + OPTION, "");
    if (file.isEmpty()) {
      return args;
    }
    Set<String> known = knownNames(line);
    Map<String, String> options = read(file);
    String retune = options.get("retune");
    boolean retunes =
        given.matchedOptionValue("--retune", Boolean.parseBoolean(retune) || "".equals(retune));
    if (command.getCommand() instanceof Commands.Score && !retunes) {
      options.keySet().removeIf(key -> Names.find(key, TUNING).isPresent());
    }
    List<String> added = new ArrayList<>();
    options.forEach(
        (key, value) -> {
          String name = Choices.find("in " + file + " the option", key, known);
          if (name.equals(INPUT)
              && given.matchedPositionals().isEmpty()
              && !command.getCommandSpec().positionalParameters().isEmpty()) {
            Stream.of(value.split(",")).map(String::strip).forEach(added::add);
          } else if (command.getCommandSpec().findOption("--" + name) != null
              && !given.hasMatchedOption("--" + name)) {
            added.add("--" + name + "=" + value);
          }
        });
    return Stream.of(List.of(args[0]), added, List.of(args).subList(1, args.length))
        .flatMap(List::stream)
        .toArray(String[]::new);
  }

  /** The names that a job file may have: the inputs, and the options of every command. */
  private static Set<String> knownNames(CommandLine line) {
    Set<String> known = new TreeSet<>(Set.of(INPUT));
    for (CommandLine command : line.getSubcommands().values()) {
      Set<String> names = command.getCommandSpec().optionsMap().keySet();
      names.forEach(name -> known.add(name.replaceFirst("^-+", "")));
    }
    known.remove(OPTION);
    return known;
  }

  private static Map<String, String> read(String file) throws IOException {
    Properties properties = new Properties();
    try {
      // Backslashes are doubled, so that they mean the same as on the command line.
      properties.load(new StringReader(text(file).replace("\ufeff", "").replace("\\", "\\\\")));
    } catch (IOException e) {
      throw Refusal.after(e, "Cannot read the job file %s: %s.", file, InputException.firstLine(e));
    }
    Map<String, String> options = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      options.put(key.replaceFirst("^--", ""), properties.getProperty(key).strip());
    }
    return options;
  }

  private static String text(String file) throws IOException {
    String shipped = System.getProperty(SHIPPED);
    if (shipped != null) {
      return new String(Base64.getDecoder().decode(shipped), StandardCharsets.UTF_8);
    }
    Configuration hadoop = SparkSessions.hadoop();
    Path path = HadoopPaths.of(file, hadoop);
    return HadoopPaths.readText(HadoopPaths.fileSystem(path, hadoop), path);
  }
}
