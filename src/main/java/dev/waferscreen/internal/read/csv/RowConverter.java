package dev.waferscreen.internal.read.csv;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.ReadOptions.Decimal;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The second pass over a CSV file, which turns its dies into rows with the columns of the lot. */
final class RowConverter {
  /** How a column's cells are read. */
  private enum Conversion {
    TEXT,
    /** A wafer's id as a key, so that 03 is 3. */
    WAFER_KEY,
    /** A wafer's id as it is written, but only if it has leading zeros. */
    WAFER_ID,
    WHOLE,
    REAL;

    static Conversion of(StructField field) {
      if (field.name().equals(RawDies.WAFER_ID)) {
        return WAFER_ID;
      }
      if (field.dataType() instanceof StringType) {
        return field.name().equals(DieColumn.WAFER.column()) ? WAFER_KEY : TEXT;
      }
      return field.dataType() instanceof LongType ? WHOLE : REAL;
    }
  }

  /** Where a column of the lot comes from: a stated field if the block has it, and else a cell. */
  private record Source(@Nullable DatalogField field, int column, Conversion conversion) {}

  private final CsvFileSummary file;
  private final String name;
  private final DieRows dies;
  private final Source[] sources;
  private final int markedColumn;
  private long rowNumber;

  RowConverter(CsvFileSummary file, InputStream in, StructType schema, ReadOptions.Csv options)
      throws IOException {
    this.file = file;
    name = file.source().name();
    CsvFile text = new CsvFile(file.source(), in, Charset.forName(file.encoding()));
    dies = new DieRows(text, file.header(), options);
    Map<String, Integer> columns =
        Names.indexes(file.header().names().stream().map(Names::lower).toList());
    sources =
        Stream.of(schema.fields()).map(field -> source(field, columns)).toArray(Source[]::new);
    markedColumn = file.marksFails() ? schema.fieldIndex(RawDies.MARKED) : -1;
  }

  private static Source source(StructField field, Map<String, Integer> columns) {
    Conversion conversion = Conversion.of(field);
    String name =
        conversion == Conversion.WAFER_ID ? DieColumn.WAFER.column() : Names.lower(field.name());
    Optional<DatalogField> stated =
        Stream.of(DatalogField.values()).filter(known -> known.column().equals(name)).findFirst();
    return new Source(
        stated.orElse(null), columns.getOrDefault(name, Integer.MAX_VALUE), conversion);
  }

  /** Each row has the columns of the schema, then the file's name and the die's number. */
  Iterator<Object[]> rows() {
    return Stream.generate(this::nextDie).takeWhile(Objects::nonNull).map(this::convert).iterator();
  }

  private @Nullable CsvRow nextDie() {
    try {
      return dies.next();
    } catch (IOException e) {
      throw file.source().unreadable(e);
    }
  }

  private Object[] convert(CsvRow die) {
    Map<DatalogField, String> stated = file.blocks().get(dies.blocks.current());
    Object[] cells = new Object[sources.length + 2];
    boolean marked = false;
    for (int i = 0; i < sources.length; i++) {
      Source source = sources[i];
      String cell = die.cell(source.column);
      cells[i] =
          value(
              source.field == null ? cell : stated.getOrDefault(source.field, cell),
              source.conversion);
      marked = marked || (markedColumn >= 0 && cells[i] instanceof Number && FailMark.fails(cell));
    }
    if (markedColumn >= 0) {
      cells[markedColumn] = marked;
    }
    cells[sources.length] = name;
    cells[sources.length + 1] = ++rowNumber;
    return cells;
  }

  private @Nullable Object value(String cell, Conversion conversion) {
    CellKind kind = conversion == Conversion.TEXT ? CellKind.TEXT : CellKind.of(cell);
    if (cell.isEmpty() || kind == CellKind.MISSING) {
      return null;
    }
    return switch (conversion) {
      case TEXT -> cell;
      case WAFER_KEY ->
          KeyText.number(
              file.decimal() == Decimal.COMMA ? cell.replaceFirst("^(\\d+),0+$", "$1") : cell);
      case WAFER_ID -> cell.startsWith("0") && StringUtils.isNumeric(cell) ? cell : null;
      case WHOLE -> Long.valueOf(number(cell, kind));
      case REAL -> NumberInput.parseDouble(number(cell, kind), true);
    };
  }

  /** The first pass has made sure that any text in a column of numbers is a marked value. */
  private String number(String cell, CellKind kind) {
    if (kind == CellKind.POINT && file.decimal() != Decimal.COMMA) {
      return cell;
    }
    FailMark mark = kind == CellKind.TEXT ? FailMark.of(cell) : null;
    return CellKind.plainNumber(mark == null ? cell : mark.number(), file.decimal());
  }
}
