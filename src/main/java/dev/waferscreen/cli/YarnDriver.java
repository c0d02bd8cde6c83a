package dev.waferscreen.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.function.ToIntBiFunction;
import org.apache.commons.io.output.TeeWriter;
import org.apache.spark.sql.SparkSession;

/**
 * A command in YARN's cluster mode, where the application master calls our main method and judges
 * how it ends. An exit is a failure without a cause there, even one with 0. So is a return before
 * Spark has started. Only the message of an exception reaches the user's terminal.
 */
final class YarnDriver {
  private YarnDriver() {}

  /** The stack would say nothing of the command, and push its message off the screen. */
  static final class Unsuccessful extends RuntimeException {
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
