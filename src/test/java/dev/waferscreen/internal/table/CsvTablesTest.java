package dev.waferscreen.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvTablesTest {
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
