package dev.waferscreen.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.waferscreen.internal.files.FolderMarkers;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.testing.FaultyDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Results and lot tables on a disk that fails at each operation in turn, without Spark. */
class FolderChangeTest {
  private static final Configuration HADOOP = FaultyDisk.in(new Configuration());
  private static final Map<String, String> OLD_RESULT =
      Map.of("summary.json", "old", "predictions/a.parquet", "old", "ink/gone.sinf", "old");
  private static final Map<String, String> NEW_RESULT =
      Map.of(
          "summary.json", "new one",
          "predictions/a.parquet", "new",
          "predictions/b.parquet", "new");

  private static final List<String> WAYS_IN =
      List.of("", "lot=A", "lot=*", "lot=A/one.parquet", "*/*.parquet");

  @TempDir Path root;

  /** What a reader finds after a fault. */
  private enum Outcome {
    OLD,
    NEW,
    REFUSED
  }

  private interface Writer {
    void write(Path folder) throws IOException;
  }

  @AfterEach
  void mend() {
    FaultyDisk.mend();
  }

  private static void writeResult(
      Path folder, OutputFolder.IfExists earlier, Map<String, String> files) throws IOException {
    try (OutputFolder out =
        new OutputFolder(
            FaultyDisk.uri(folder), OutputFolder.Kind.RESULT, earlier, List.of(), HADOOP)) {
      for (String name : new TreeSet<>(files.keySet())) {
        out.write(name, files.get(name));
      }
      out.commit();
    }
  }

  private static LotFolders table(Path folder) throws IOException {
    var path = HadoopPaths.of(FaultyDisk.uri(folder), HADOOP);
    return new LotFolders(HadoopPaths.fileSystem(path, HADOOP), path);
  }

  /** Gives each lot one file, as an import does. It holds the text and the lot's name. */
  private static void importLots(Path folder, String text, String... lots) throws IOException {
    try (LotFolders table = table(folder)) {
      var files = HadoopPaths.fileSystem(table.work("any"), HADOOP);
      Map<String, String> existing = table.existing();
      Map<String, FileStatus> fresh = new HashMap<>();
      for (String lot : lots) {
        var file = table.work("file" + fresh.size());
        HadoopPaths.writeText(files, file, text + lot);
        String name = existing.containsKey(lot) ? existing.get(lot) : table.name(lot);
        fresh.put(name + "/" + text + ".parquet", files.getFileStatus(file));
      }
      table.replace(fresh);
    }
  }

  /** The text of each file by its path. With {@code all}, hidden files and folders count too. */
  private static Map<String, String> content(Path folder, boolean all) throws IOException {
    Map<String, String> content = new TreeMap<>();
    try (Stream<Path> tree = Files.exists(folder) ? Files.walk(folder) : Stream.of()) {
      for (Path path : tree.toList()) {
        String name = folder.relativize(path).toString();
        if (Files.isRegularFile(path) ? all || !name.matches("[._].*") : all) {
          content.put(name, Files.isRegularFile(path) ? Files.readString(path) : "");
        }
      }
    }
    return content;
  }

  /**
   * Lets the second write fail at its first operation, then at its second, and so on. Each time the
   * folder must be old, new or refused, and writing again must finish the change.
   */
  private void failAtEachOperation(FaultyDisk.Fault fault, Writer first, Writer second)
      throws IOException {
    Path clean = root.resolve("clean");
    first.write(clean);
    Map<String, String> old = content(clean, false);
    second.write(clean);
    Set<Outcome> outcomes = new HashSet<>();
    for (int operation = 0; ; operation++) {
      Path folder = root.resolve("at" + operation);
      first.write(folder);
      FaultyDisk.plan(fault, operation);
      Throwable failure = catchThrowable(() -> second.write(folder));
      if (!FaultyDisk.mend()) {
        assertThat(failure).isNull();
        break;
      }
      Map<String, String> seen = content(folder, false);
      if (Files.exists(folder.resolve(FolderMarkers.JOURNAL))) {
        outcomes.add(Outcome.REFUSED);
        assertThat(failure).isNotNull();
        assertThatThrownBy(() -> read(folder)).hasMessageContaining("is not finished");
      }
      // Another program knows nothing of the journal, but trips over a stop sign.
      if (seen.keySet().stream().noneMatch(name -> name.endsWith(FolderMarkers.STOP_SIGN))) {
        outcomes.add(seen.equals(old) ? Outcome.OLD : Outcome.NEW);
        assertThat(seen)
            .as("operation %d", operation)
            .isIn(failure == null ? content(clean, false) : old, content(clean, false));
      }
      boolean done =
          seen.equals(content(clean, false))
              && !Files.exists(folder.resolve(FolderMarkers.JOURNAL));
      Throwable again = catchThrowable(() -> second.write(folder));
      if (again != null) {
        assertThat(again).as("operation %d", operation).hasMessageContaining("Add --overwrite");
        assertThat(done).isTrue();
      } else {
        assertThat(content(folder, true))
            .as("operation %d", operation)
            .isEqualTo(content(clean, true));
      }
    }
    assertThat(outcomes).contains(Outcome.OLD, Outcome.REFUSED);
  }

  private static List<InputFile> read(Path path) throws IOException {
    return InputFiles.list(List.of(FaultyDisk.uri(path)), HADOOP, new Warnings());
  }

  @ParameterizedTest
  @EnumSource
  void overwritesAResult(FaultyDisk.Fault fault) throws IOException {
    failAtEachOperation(
        fault,
        folder -> writeResult(folder, OutputFolder.IfExists.KEEP, OLD_RESULT),
        folder -> writeResult(folder, OutputFolder.IfExists.REPLACE, NEW_RESULT));
  }

  @ParameterizedTest
  @EnumSource
  void writesAFirstResult(FaultyDisk.Fault fault) throws IOException {
    failAtEachOperation(
        fault, folder -> {}, folder -> writeResult(folder, OutputFolder.IfExists.KEEP, NEW_RESULT));
  }

  @ParameterizedTest
  @EnumSource
  void replacesSomeLotsAndAddsOthers(FaultyDisk.Fault fault) throws IOException {
    failAtEachOperation(
        fault,
        folder -> importLots(folder, "old", "A", "B"),
        folder -> importLots(folder, "new", "B", "a"));
  }

  @ParameterizedTest
  @EnumSource
  void startsATable(FaultyDisk.Fault fault) throws IOException {
    failAtEachOperation(fault, folder -> {}, folder -> importLots(folder, "new", "A"));
  }

  @ParameterizedTest
  @EnumSource
  void finishesWhatTheFirstReleaseHadDecided(FaultyDisk.Fault fault) throws IOException {
    failAtEachOperation(
        fault,
        folder -> {
          importLots(folder, "old", "A", "B");
          Files.createDirectories(folder.resolve("_committed/lot=A"));
          Files.writeString(folder.resolve("_committed/lot=A/decided.parquet"), "decided");
        },
        folder -> {
          try (LotFolders table = table(folder)) {
            table.existing();
          }
        });

    assertThat(content(root.resolve("clean"), false))
        .containsOnlyKeys("lot=A/decided.parquet", "lot=B/old.parquet");
  }

  @Test
  void keepsLotsApartThatDifferOnlyInCase() throws IOException {
    importLots(root, "one", "AB1", "a/b");
    importLots(root, "two", "ab1", "Ab1");
    importLots(root, "three", "ab1");

    assertThat(content(root, false))
        .isEqualTo(
            Map.of(
                "lot=AB1/one.parquet", "oneAB1",
                "lot=a%2Fb/one.parquet", "onea/b",
                "lot=%61%621/three.parquet", "threeab1",
                "lot=A%621/two.parquet", "twoAb1"));
  }

  @Test
  void leavesAUsersHiddenFilesInALotsFolder() throws IOException {
    importLots(root, "one", "A");
    Path mine = Files.createDirectories(root.resolve("lot=A/_backup")).resolve("mine.parquet");
    Files.writeString(mine, "mine");

    importLots(root, "two", "A");

    assertThat(content(root, false))
        .containsOnlyKeys("lot=A/two.parquet", "lot=A/_backup/mine.parquet");
  }

  @Test
  void everyWayIntoATableRefusesAnUnfinishedOne() throws IOException {
    importLots(root, "one", "A");
    Files.createFile(root.resolve(FolderMarkers.JOURNAL));

    for (String way : WAYS_IN) {
      assertThatThrownBy(() -> read(root.resolve(way))).hasMessageContaining("is not finished");
    }
  }

  @Test
  void everyWayIntoATableRefusesANewerOne() throws IOException {
    importLots(root, "one", "A");
    Files.writeString(root.resolve(".waferscreen"), "lot-table\nversion 2\n");

    for (String way : WAYS_IN) {
      assertThatThrownBy(() -> read(root.resolve(way))).hasMessageContaining("version 2 is newer");
    }
    assertThatThrownBy(() -> table(root)).hasMessageContaining("version 2 is newer");
  }

  /** Where one stands still for seconds, as on a busy machine, both are rightly refused. */
  @Test
  void ofWritersThatStartTogetherNoneIsLostAndOneLands() throws Exception {
    int landings = 0;
    for (int round = 0; round < 10; round++) {
      Path folder = root.resolve("round" + round);
      CyclicBarrier start = new CyclicBarrier(2);
      List<CompletableFuture<String>> writers = new ArrayList<>();
      for (String lot : List.of("A", "B")) {
        writers.add(
            CompletableFuture.supplyAsync(
                () -> {
                  Throwable refusal =
                      catchThrowable(
                          () -> {
                            start.await();
                            importLots(folder, "one", lot);
                          });
                  if (refusal != null) {
                    assertThat(refusal).hasMessageContaining("another run is writing there");
                  }
                  return refusal == null ? "lot=" + lot + "/one.parquet" : "";
                },
                task -> new Thread(task).start()));
      }
      List<String> landed =
          writers.stream().map(CompletableFuture::join).filter(name -> !name.isEmpty()).toList();

      assertThat(content(folder, false).keySet()).containsExactlyElementsOf(landed);
      landings += landed.isEmpty() ? 0 : 1;
    }

    assertThat(landings).isPositive();
  }

  @Test
  void waitsForAnotherMachineUntilItFallsSilent() throws IOException {
    Path owner = Files.createDirectories(root.resolve(FolderLock.WORK + "0")).resolve("owner");
    Files.writeString(owner, "elsewhere\n1\nend");
    assertThatThrownBy(() -> importLots(root, "one", "A")).hasMessageContaining("another run");

    Files.setLastModifiedTime(owner, FileTime.fromMillis(System.currentTimeMillis() - 180_000));
    importLots(root, "one", "A");
    assertThat(root.toFile().list()).containsExactlyInAnyOrder(".waferscreen", "lot=A");
  }

  @Test
  void aWriterThatWasTakenForDeadChangesNothing() throws IOException {
    importLots(root, "one", "A");
    try (LotFolders table = table(root)) {
      Files.delete(Path.of(table.work("owner").toUri().getPath()));

      assertThatThrownBy(() -> table.replace(Map.of()))
          .hasMessageContaining("took the folder over");
    }
  }
}
