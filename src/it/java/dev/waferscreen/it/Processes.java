package dev.waferscreen.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What Linux tells of a process in /proc. */
final class Processes {
  private static final String LISTEN = "0A";

  private Processes() {}

  /** It is empty once the process has ended, even if nobody has collected its exit code. */
  static String commandLine(ProcessHandle process) {
    try {
      return Files.readString(folder(process).resolve("cmdline"), ISO_8859_1).replace('\0', ' ');
    } catch (IOException ended) {
      return "";
    }
  }

  /** The addresses on which it accepts TCP connections. */
  static List<InetSocketAddress> listening(ProcessHandle process) throws IOException {
    Set<String> open = openFiles(process);
    List<InetSocketAddress> addresses = new ArrayList<>();
    for (Path table : List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"))) {
      for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] fields = line.strip().split(" +", -1);
        if (fields[3].equals(LISTEN) && open.contains("socket:[" + fields[9] + "]")) {
          addresses.add(address(fields[1]));
        }
      }
    }
    return addresses;
  }

  private static Set<String> openFiles(ProcessHandle process) throws IOException {
    Set<String> open = new HashSet<>();
    try (Stream<Path> links = Files.list(folder(process).resolve("fd"))) {
      for (Path link : links.toList()) {
        try {
          open.add(Files.readSymbolicLink(link).toString());
        } catch (NoSuchFileException closed) {
          // It was closed after the listing.
        }
      }
    } catch (NoSuchFileException ended) {
      // A process that has ended has no files.
    }
    return open;
  }

  /** The kernel prints an address as words of 32 bits, each in the machine's byte order. */
  private static InetSocketAddress address(String hex) throws IOException {
    int colon = hex.indexOf(':');
    ByteBuffer host = ByteBuffer.allocate(colon / 2).order(ByteOrder.nativeOrder());
    for (int at = 0; at < colon; at += 8) {
      host.putInt(Integer.parseUnsignedInt(hex, at, at + 8, 16));
    }
    return new InetSocketAddress(
        InetAddress.getByAddress(host.array()), Integer.parseInt(hex.substring(colon + 1), 16));
  }

  private static Path folder(ProcessHandle process) {
    return Path.of("/proc", Long.toString(process.pid()));
  }
}
