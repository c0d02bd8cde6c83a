package dev.waferscreen.it;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One release line of Spark, such as 3.5 or 4.0, as a class path of Maven's jars. */
record SparkLine(String classpath) {
  static final Path CHECKOUT = Path.of("").toAbsolutePath();
  static final Path JAR = CHECKOUT.resolve("target/waferscreen.jar");
  static final Path LOT = CHECKOUT.resolve("data-samples/lot");

  /** For the environment of a cluster, whose many short-lived JVMs mostly load classes. */
  static final String QUICK_START =
      "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC"
          + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  /** The one that we compile against. */
  static SparkLine oldest() throws IOException {
    return new SparkLine(Files.readString(Path.of("target/spark.classpath")));
  }

  static SparkLine fetch(String version) throws IOException, InterruptedException {
    Path file = CHECKOUT.resolve("target/spark-" + version + ".classpath");
    Program.run(
        CHECKOUT,
        "mvn -B -q dependency:build-classpath -DincludeScope=provided -Dscala.binary.version=2.13"
            + " -Dspark.version="
            + version,
        List.of("-Dmdep.outputFile=" + file));
    return new SparkLine(Files.readString(file));
  }

  /** The home of a whole distribution, with its scripts and YARN's jars, which PySpark holds. */
  static Path distribution(String version) throws IOException, InterruptedException {
    Path python = CHECKOUT.resolve("target/pyspark-" + version);
    Program.run(CHECKOUT, "python3 -m venv", python);
    Program.run(
        CHECKOUT, python.resolve("bin/pip"), "install --quiet --no-compile pyspark==" + version);
    String home =
        Program.run(
            CHECKOUT, python.resolve("bin/python"), python.resolve("bin/find_spark_home.py"));
    return Path.of(home.strip());
  }

  Program start(Map<String, String> environment, String main, Object... args) throws IOException {
    List<String> java =
        List.of(
            "java",
            "@conf/jvm.options",
            "-Xmx1500m",
            "-Dlog4j2.configurationFile=conf/log4j2.properties",
            "-cp",
            classpath,
            "org.apache.spark.deploy." + main);
    return Program.start(CHECKOUT, environment, java, Cli.words(args));
  }

  String submit(Object... args) throws IOException, InterruptedException {
    try (Program program = start(Map.of("WAFERSCREEN_LOG", "warn"), "SparkSubmit", args)) {
      return program.awaitExit(0);
    }
  }

  /** A folder from which a worker can start executors. */
  Path install(Path home) throws IOException {
    Path jars = Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    for (String jar : classpath.split(File.pathSeparator, -1)) {
      Files.createSymbolicLink(jars.resolve(Path.of(jar).getFileName()), Path.of(jar));
    }
    return home;
  }
}
