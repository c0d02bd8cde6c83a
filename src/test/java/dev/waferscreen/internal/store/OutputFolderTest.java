package dev.waferscreen.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.table.CsvTables;
import dev.waferscreen.internal.table.Table;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  @TempDir Path folder;

  private OutputFolder open(OutputFolder.Earlier earlier, Path... inputs) throws IOException {
    return new OutputFolder(
        folder.resolve("out").toString(),
        OutputFolder.Kind.RESULT,
        earlier,
        Stream.of(inputs).map(input -> new org.apache.hadoop.fs.Path(input.toUri())).toList(),
        new Configuration());
  }

  private void write(String text) throws IOException {
    try (OutputFolder out = open(OutputFolder.Earlier.REPLACE)) {
      out.write("summary.json", text);
      out.commit();
    }
  }

  @Test
  void replacesAResultOnlyOnRequestAndOnlyByAWholeOne() throws IOException {
    write("first");

    assertThatThrownBy(() -> open(OutputFolder.Earlier.KEEP))
        .hasMessageContaining("Add --overwrite");
    try (OutputFolder failed = open(OutputFolder.Earlier.REPLACE)) {
      failed.write("summary.json", "half");
    }
    assertThat(folder.resolve("out/summary.json")).hasContent("first");
    write("second");
    assertThat(folder.resolve("out/summary.json")).hasContent("second");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void bringsBackAResultAfterAKillBetweenTheTwoRenames() throws IOException {
    write("first");
    Files.move(folder.resolve("out"), folder.resolve(".out.waferscreen-previous"));

    open(OutputFolder.Earlier.REPLACE).close();

    assertThat(folder.resolve("out/summary.json")).hasContent("first");
  }

  @Test
  void neverDeletesWhatItDidNotWrite() throws IOException {
    write("first");
    Path notes = Files.writeString(folder.resolve("out/notes.txt"), "mine");
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), notes);

    assertThatThrownBy(() -> write("second")).hasMessageContaining("did not write: 'notes.txt'");
    assertThatThrownBy(() -> open(OutputFolder.Earlier.REPLACE, link))
        .hasMessageContaining("it holds the input");
    Files.delete(folder.resolve("out/.waferscreen"));
    assertThatThrownBy(() -> write("second"))
        .hasMessageContaining("not even --overwrite replaces it");
    assertThat(notes).hasContent("mine");
  }

  @Test
  void writesNoTextAsAFormula() throws IOException {
    StringWriter csv = new StringWriter();

    CsvTables.write(
        Table.of(List.of("=1+1", "@a", " -x", "-3", "a;=b")).text("test", name -> name).build(),
        csv);

    assertThat(csv.toString().lines())
        .containsExactly("test", "'=1+1", "'@a", "' -x", "-3", "\"a;=b\"");
  }
}
