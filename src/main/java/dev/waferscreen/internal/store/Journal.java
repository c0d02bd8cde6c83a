package dev.waferscreen.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.files.FolderMarkers;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Json;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A write-ahead log of one change to a folder, from which an interrupted change can be finished.
 * Files move one by one, and a file whose source is still there has not arrived. That holds even
 * where a rename is a copy. All paths are relative to the folder.
 *
 * @param moves in the order in which they arrive
 * @param removals in the order in which they go, all before the first move
 */
record Journal(List<Journal.Move> moves, List<String> removals) {
  record Move(String from, String to, long bytes) {}

  private static final String STOP =
      "Waferscreen is changing this folder. If it was interrupted, run the same command again.\n";

  String text() {
    ObjectNode journal = Json.object();
    ArrayNode list = journal.putArray("moves");
    moves.forEach(move -> list.addArray().add(move.from).add(move.to).add(move.bytes));
    removals.forEach(journal.putArray("removals")::add);
    return journal + "\n";
  }

  /** Empty for a text that was not written to its end, so that its change never began. */
  static Optional<Journal> parse(String text) {
    if (!text.endsWith("\n")) {
      return Optional.empty();
    }
    JsonNode journal = Json.parse(text);
    Function<JsonNode, Move> move =
        node -> new Move(inside(node.path(0)), inside(node.path(1)), node.path(2).asLong());
    return Optional.of(
        new Journal(
            Json.list(journal, "moves", move), Json.list(journal, "removals", Journal::inside)));
  }

  private static String inside(JsonNode path) {
    if (Stream.of(path.asText().split("/", -1)).anyMatch(segment -> segment.matches("\\.{0,2}"))) {
      throw Refusal.of(
          "Cannot finish an interrupted run: its list %s names %s, which is outside its folder.",
          FolderMarkers.JOURNAL, path);
    }
    return path.asText();
  }

  void carryOut(FileSystem files, Path folder) throws IOException {
    List<Move> pending = pendingMoves(files, folder);
    NavigableSet<String> changed = new TreeSet<>();
    Stream.concat(moves.stream().map(Move::to), removals.stream())
        .forEach(name -> changed.add(name.substring(0, name.lastIndexOf('/') + 1)));
    // Once a file has arrived the removals are done, and repeating them could delete that file.
    if (pending.size() == moves.size()) {
      for (String subfolder : changed) {
        HadoopPaths.writeText(
            files, HadoopPaths.child(folder, subfolder + FolderMarkers.STOP_SIGN), STOP);
      }
      for (String name : removals) {
        delete(files, HadoopPaths.child(folder, name));
      }
    }
    for (Move move : pending) {
      Path to = HadoopPaths.child(folder, move.to);
      delete(files, to);
      HadoopPaths.rename(files, HadoopPaths.child(folder, move.from), to);
    }
    for (String subfolder : changed.descendingSet()) {
      Path sign = HadoopPaths.child(folder, subfolder + FolderMarkers.STOP_SIGN);
      delete(files, sign);
      Path parent = sign.getParent();
      for (long depth = subfolder.chars().filter(c -> c == '/').count(); depth > 0; depth--) {
        if (files.exists(parent) && files.listStatus(parent).length == 0) {
          delete(files, parent);
        }
        parent = parent.getParent();
      }
    }
  }

  /** The moves that are still to be made. Nothing is removed unless every new file is there. */
  private List<Move> pendingMoves(FileSystem files, Path folder) throws IOException {
    List<Move> pending = new ArrayList<>();
    for (Move move : moves) {
      if (has(files, HadoopPaths.child(folder, move.from), move.bytes)) {
        pending.add(move);
      } else if (!has(files, HadoopPaths.child(folder, move.to), move.bytes)) {
        throw Refusal.of(
            "Cannot finish an interrupted write to %s: its file %s is lost. Restore it, or write to"
                + " a new folder.",
            HadoopPaths.forMessage(folder), move.from);
      }
    }
    return pending;
  }

  private static boolean has(FileSystem files, Path file, long bytes) throws IOException {
    try {
      return files.getFileStatus(file).getLen() == bytes;
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  static void delete(FileSystem files, Path path) throws IOException {
    if (!files.delete(path, false) && files.exists(path)) {
      throw new IOException("Cannot delete " + HadoopPaths.forMessage(path) + ".");
    }
  }
}
