package dev.waferscreen.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.function.ToIntBiFunction;
import org.apache.commons.io.output.TeeWriter;
import org.apache.spark.sql.SparkSession;

/**
 * Runs a command in YARN's cluster mode, where the application master calls our main method and
 * judges how it ends.
 *
 * <p>There, {@code System.exit} counts as a failure without a cause, even with the code 0, and so
 * does returning before Spark has started. Only an exception's message reaches the user's terminal.
 * So this always starts Spark, and throws what a failed command has printed.
 */
final class YarnDriver {
  private YarnDriver() {}

  /** It has no stack trace, which would only push the command's message off the screen. */
  private static final class Unsuccessful extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unsuccessful(int code, String printed) {
      super("Waferscreen ended with code " + code + ".\n" + printed, null, false, false);
    }
  }

  static boolean isThisProcess() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Runs a command, which prints to an output and an error stream and gives its exit code. */
  static void run(ToIntBiFunction<PrintWriter, PrintWriter> command, Writer out, Writer err) {
    StringWriter printed = new StringWriter();
    int code;
    try (SparkSession unused = SparkSessions.start("waferscreen")) {
      code = command.applyAsInt(both(out, printed), both(err, printed));
    }
    if (code != 0) {
      throw new Unsuccessful(code, printed.toString());
    }
  }

  private static PrintWriter both(Writer stream, Writer copy) {
    return new PrintWriter(new TeeWriter(stream, copy), true);
  }
}
