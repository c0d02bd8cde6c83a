package dev.waferscreen.internal.read.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Reading;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Parquet as pandas and other tools write it, without Spark's schema in its footer. */
class ParquetFootersTest {
  @TempDir Path folder;

  private Reading read(String columns, UnaryOperator<Group> die) throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message dies {" + columns + "}");
    Path file = folder.resolve("dies.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toUri()))
            .withType(schema)
            .build()) {
      writer.write(die.apply(new SimpleGroup(schema)));
    }
    return Reading.of(file);
  }

  @Test
  void everyKindOfNumberKeepsItsValue() throws IOException {
    Reading read =
        read(
            """
            required binary lot (STRING);
            required float vdd;
            required double idd;
            required int32 trim (INTEGER(8, true));
            required int64 cycles;
            required int32 vth (DECIMAL(6, 3));
            required int32 code32 (INTEGER(32, false));
            required int64 code64 (INTEGER(64, false));
            """,
            die ->
                die.append("lot", "007")
                    .append("vdd", 1.5f)
                    .append("idd", 0.1)
                    .append("trim", -3)
                    .append("cycles", 5_000_000_000L)
                    .append("vth", 517)
                    .append("code32", -1)
                    .append("code64", -1L));

    assertThat(read.tests())
        .containsExactly("vdd", "idd", "trim", "cycles", "vth", "code32", "code64");
    assertThat(TestSpark.sorted(read.lot().table(), "lot", "vdd", "idd", "trim", "cycles", "vth"))
        .containsExactly("007,1.5,0.1,-3,5000000000,0.517");
    assertThat(TestSpark.sorted(read.lot().table(), "code32", "code64"))
        .as("unsigned numbers with all bits set")
        .containsExactly("4294967295,18446744073709551615");
  }

  private Reading readTimes() throws IOException {
    return read(
        """
        required double idd;
        required int32 a (DATE);
        required int64 b (TIMESTAMP(MICROS, true));
        required int64 nanos (TIMESTAMP(NANOS, true));
        required int32 clock (TIME(MILLIS, true));
        repeated double sweep;
        """,
        die ->
            die.append("idd", 0.1)
                .append("a", 20_000)
                .append("b", 1L)
                .append("nanos", 1L)
                .append("clock", 1)
                .append("sweep", 1.0));
  }

  @Test
  void datesAndTimesAreNoTests() throws IOException {
    Reading read = readTimes();

    assertThat(read.tests()).containsExactly("idd");
    assertThat(TestSpark.sorted(read.lot().table(), "idd")).containsExactly("0.1");
  }

  @Test
  void columnsThatSparkCannotReadAreNamed() throws IOException {
    assertThat(readTimes().warned()).contains("were left out: 'nanos', 'clock', 'sweep'.");
  }
}
