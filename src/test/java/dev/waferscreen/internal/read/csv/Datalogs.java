package dev.waferscreen.internal.read.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.util.List;

/** The first pass over CSV text, without Spark, and a small table to build datalogs from. */
final class Datalogs {
  static final String HEADER = "X,Y,HBIN,idd,vth\n";
  static final String DIES =
"""
0,0,1,1.5,2.5
1,0,5,9.5,2.25
2,0,1,1.75,2.5
""";
  static final String TABLE = HEADER + DIES;

  private Datalogs() {}

  static CsvFileSummary read(String text) {
    return CsvFileSummary.of(
        new InputFile(URI.create("file:/lot.csv"), InputFile.Format.CSV),
        () -> new UnpackedStream(new ByteArrayInputStream(text.getBytes(UTF_8))),
        ReadOptions.DEFAULT);
  }

  /** The tests idd and vth have a number for each of so many dies, and nothing else. */
  static void assertDies(CsvFileSummary file, int dies) {
    for (String test : List.of("idd", "vth")) {
      assertThat(file.header().names()).contains(test);
      assertThat(file.columns().get(file.header().names().indexOf(test)))
          .isEqualTo(new ColumnProfile(dies, false, 0, null));
    }
  }
}
