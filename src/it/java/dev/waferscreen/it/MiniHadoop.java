package dev.waferscreen.it;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/**
 * The program behind a {@link YarnCluster}: HDFS and YARN with one node each, in the working
 * folder. It writes the settings for clients into the folder that its argument names.
 */
public final class MiniHadoop {
  private MiniHadoop() {}

  public static void main(String[] args) throws IOException {
    try {
      start(Path.of(args[0]));
      // The input ends if the test's JVM dies, which then cannot end the containers itself.
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException | RuntimeException | LinkageError e) {
      e.printStackTrace(System.out);
    } finally {
      ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly);
      Runtime.getRuntime().halt(1);
    }
  }

  private static void start(Path site) throws IOException {
    Configuration settings = new YarnConfiguration();
    Map.of(
            "yarn.scheduler.capacity.root.queues", "default",
            "yarn.scheduler.capacity.root.default.capacity", "100",
            "yarn.scheduler.capacity.maximum-am-resource-percent", "1",
            "yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192",
            "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "200",
            // A node whose disk is nine tenths full would get no containers.
            "yarn.nodemanager.disk-health-checker.enable", "false",
            // Without the two of Spark, a container would listen on the machine's own address.
            "yarn.nodemanager.env-whitelist",
                "PATH,JAVA_HOME,JDK_JAVA_OPTIONS,SPARK_LOCAL_IP,SPARK_LOCAL_HOSTNAME")
        .forEach(settings::set);
    MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(new Configuration(), new File("hdfs").getAbsoluteFile()).build();
    MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(settings);
    yarn.start();

    write(site.resolve("core-site.xml"), hdfs.getConfiguration(0), "fs.defaultFS");
    write(
        site.resolve("yarn-site.xml"),
        yarn.getConfig(),
        YarnConfiguration.RM_ADDRESS,
        YarnConfiguration.RM_SCHEDULER_ADDRESS,
        YarnConfiguration.RM_WEBAPP_ADDRESS);
    System.out.println("Hadoop is up at " + hdfs.getURI());
  }

  private static void write(Path file, Configuration all, String... keys) throws IOException {
    Configuration chosen = new Configuration(false);
    List.of(keys).forEach(key -> chosen.set(key, all.get(key)));
    try (OutputStream out = Files.newOutputStream(file)) {
      chosen.writeXml(out);
    }
  }
}
