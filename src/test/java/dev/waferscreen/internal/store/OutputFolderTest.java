package dev.waferscreen.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  @TempDir Path folder;

  private OutputFolder open(OutputFolder.IfExists earlier, Path... inputs) throws IOException {
    return new OutputFolder(
        folder.resolve("out").toString(),
        OutputFolder.Kind.RESULT,
        earlier,
        Stream.of(inputs).map(input -> new org.apache.hadoop.fs.Path(input.toUri())).toList(),
        new Configuration());
  }

  private void write(String text) throws IOException {
    try (OutputFolder out = open(OutputFolder.IfExists.REPLACE)) {
      out.write("summary.json", text);
      out.commit();
    }
  }

  @Test
  void replacesAResultOnlyOnRequest() throws IOException {
    write("first");

    assertThatThrownBy(() -> open(OutputFolder.IfExists.KEEP))
        .hasMessageContaining("Add --overwrite");
  }

  @Test
  void keepsTheOldResultIfTheNewOneIsNotCommitted() throws IOException {
    write("first");

    try (OutputFolder failed = open(OutputFolder.IfExists.REPLACE)) {
      failed.write("summary.json", "half");
    }
    assertThat(folder.resolve("out/summary.json")).hasContent("first");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void replacesAResultAndLeavesNothingBesideIt() throws IOException {
    write("first");

    write("second");

    assertThat(folder.resolve("out/summary.json")).hasContent("second");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void bringsBackAResultThatAKilledRunHadMovedAside() throws IOException {
    write("first");
    Files.move(folder.resolve("out"), folder.resolve(".out.waferscreen-previous"));

    open(OutputFolder.IfExists.REPLACE).close();

    assertThat(folder.resolve("out/summary.json")).hasContent("first");
  }

  @Test
  void neverDeletesAFileThatItDidNotWrite() throws IOException {
    Path notes = resultWithNotes();

    assertThatThrownBy(() -> write("second")).hasMessageContaining("did not write: 'notes.txt'");
    assertThat(notes).hasContent("mine");
  }

  @Test
  void refusesAFolderThatHoldsAnInputEvenBehindALink() throws IOException {
    Path notes = resultWithNotes();
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), notes);

    assertThatThrownBy(() -> open(OutputFolder.IfExists.REPLACE, link))
        .hasMessageContaining("it holds the input");
    assertThat(notes).hasContent("mine");
  }

  @Test
  void neverReplacesAFolderWithoutItsMarker() throws IOException {
    Path notes = resultWithNotes();
    Files.delete(folder.resolve("out/.waferscreen"));

    assertThatThrownBy(() -> write("second"))
        .hasMessageContaining("not even --overwrite replaces it");
    assertThat(notes).hasContent("mine");
  }

  private Path resultWithNotes() throws IOException {
    write("first");
    return Files.writeString(folder.resolve("out/notes.txt"), "mine");
  }
}
