package dev.waferscreen.cli;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.report.text.TerminalText;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Version;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.util.ShutdownHookManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The command line, and the jar's main class. The exit code is 0 for success, 1 for a failure, 2
 * for a mistake in the input or the options, and 3 for a hold under {@code --fail-on-hold}.
 */
@Command(
    name = "waferscreen",
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Release.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    description =
        "Finds the dies that should not ship: as outliers, or with a model that it learns from"
            + " known defects.",
    subcommands = {
      Commands.Run.class,
      Commands.Fit.class,
      Commands.Score.class,
      Commands.Rank.class,
      Commands.Screen.class,
      Commands.Import.class,
      Commands.Inspect.class,
      Commands.Simulate.class
    },
    footer = {
      "",
      "Example: waferscreen run data-samples/lot --out target/demo",
      "Every option can stand in a job file (--config). The launcher passes --master,"
          + " --deploy-mode,",
      "--conf and --driver-memory on to Spark."
    })
public final class Main {
  private static final int MISTAKE = 2;
  private static final int FAILURE = 1;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      order = 100,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      order = 101,
      description = "Shows the version.")
  boolean version;

  private Main() {}

  /** Runs the command that the arguments name, and exits unless it succeeds. */
  public static void main(String[] args) {
    if (YarnDriver.isThisProcess()) {
      YarnDriver.run((out, err) -> execute(args, out, err), writer(System.out), writer(System.err));
      return;
    }
    int code = execute(args, writer(System.out), writer(System.err));
    if (code != 0) {
      System.exit(code);
    }
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }

  static int execute(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine line = parser().setOut(out).setErr(err);
    Warnings warnings = new Warnings();
    try {
      CommandLine.ParseResult parsed = line.parseArgs(JobFile.expand(line, args));
      if (CommandLine.printHelpIfRequested(parsed)) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        line.usage(err);
        return MISTAKE;
      }
      Commands.Action action = (Commands.Action) parsed.subcommand().commandSpec().userObject();
      out.println(action.run(new CommandContext(invocation(parsed.subcommand()), warnings, err)));
      return action.exitCode;
    } catch (CommandLine.ParameterException e) {
      err.println(TerminalText.printable(usageMistake(e)));
      return MISTAKE;
    } catch (Exception | OutOfMemoryError | FSError e) {
      // A warning often names the cause of the failure.
      err.print(TerminalText.warnings(warnings.list()));
      return report(e, err);
    }
  }

  static CommandLine parser() {
    // Names and conditions are the user's text, in which '@' and '${' mean nothing.
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setInterpolateVariables(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  /** The command as the result records it, with a job file's options filled in. */
  private static Invocation invocation(CommandLine.ParseResult command) {
    Map<String, List<String>> options = new LinkedHashMap<>();
    for (CommandLine.Model.OptionSpec option : command.matchedOptions()) {
      options.put(
          option.longestName().substring(2),
          option.typeInfo().isBoolean()
              ? List.of(String.valueOf(option.<Object>getValue()))
              : option.originalStringValues());
    }
    options.remove(JobFile.OPTION);
    return new Invocation(
        command.commandSpec().name(),
        command.commandSpec().positionalParameters().stream()
            .flatMap(input -> input.originalStringValues().stream())
            .toList(),
        options);
  }

  private static String usageMistake(CommandLine.ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    String suggestion = "";
    if (mistake instanceof CommandLine.UnmatchedArgumentException unknown
        && !unknown.getUnmatched().isEmpty()) {
      String word = unknown.getUnmatched().get(0).replaceFirst("=.*", "");
      suggestion =
          Names.suggestion(
              word,
              word.startsWith("-")
                  ? command.getCommandSpec().optionsMap().keySet()
                  : command.getSubcommands().keySet());
    }
    String name = command.getCommandSpec().qualifiedName();
    return mistake.getMessage() + "." + suggestion + " See '" + name + " --help'.";
  }

  private static int report(Throwable failure, PrintWriter err) {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      err.println("Waferscreen was interrupted.");
      return FAILURE;
    }
    Optional<InputException> mistake =
        Failures.isFullDisk(failure)
            ? Optional.empty()
            : InputException.behind(failure).or(() -> Failures.mistake(failure));
    String message =
        mistake
            .map(found -> String.valueOf(found.getMessage()))
            .orElseGet(() -> Failures.describe(failure));
    err.println(TerminalText.printable(message));
    if (SparkSessions.showsLog()) {
      failure.printStackTrace(err);
    }
    return mistake.isPresent() ? MISTAKE : FAILURE;
  }

  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"waferscreen " + Version.current()};
    }
  }
}
