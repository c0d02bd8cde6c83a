package dev.waferscreen.internal.read.csv;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.text.Numbers;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** The rows of a text file, with its encoding and its separator found from its content. */
final class CsvFile implements Closeable {
  /** What the separator and the header are found from. */
  private static final int HEAD_CHARS = 1 << 21;

  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');
  private static final int HEAD_ROWS = 1200;
  private static final int CELL_CHARS = 1 << 16;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?[,;\t]*(?=[\r\n])");

  /** A row's cells without padding, and the line on which it ends. */
  record Line(long number, String[] cells) {
    String cell(int column) {
      return column < cells.length ? cells[column] : "";
    }

    /** The cells up to the last that is not empty. */
    int extent() {
      int extent = cells.length;
      while (extent > 0 && cells[extent - 1].isEmpty()) {
        extent--;
      }
      return extent;
    }

    /** The column of the first cell that is not empty, or 0 if there is none. */
    int start() {
      for (int i = 0; i < cells.length; i++) {
        if (!cells[i].isEmpty()) {
          return i;
        }
      }
      return 0;
    }

    /** The first cell that is not empty, which says what a row is if it is no die. */
    String tag() {
      return cell(start());
    }

    long count(Predicate<String> condition) {
      return Stream.of(cells).filter(condition).count();
    }

    long filled() {
      return count(cell -> !cell.isEmpty());
    }

    long numbers() {
      return count(cell -> CellKind.of(cell).isNumber());
    }
  }

  private final InputFile source;
  private final UnpackedStream in;
  private final CsvParser parser;
  final char separator;

  /** The first rows that are not blank. {@link #next} gives them too. */
  final List<Line> head;

  /**
   * The encoding holds unless the file marks its own. Bytes that are wrong in it throw a {@link
   * CharacterCodingException}.
   */
  CsvFile(InputFile source, UnpackedStream in, Charset encoding) throws IOException {
    this.source = source;
    this.in = in;
    Reader text = new BufferedReader(new LineEnds(decode(new BufferedInputStream(in), encoding)));
    text.mark(HEAD_CHARS + 1);
    char[] chars = new char[HEAD_CHARS];
    String start = new String(chars, 0, IOUtils.read(text, chars));
    text.reset();
    if (start.substring(0, Math.min(start.length(), 4096)).indexOf('\0') >= 0) {
      throw Refusal.of("Cannot read %s: it is not Parquet, STDF or text.", source.name());
    }
    requireWidth(start);
    String whole =
        start.length() < HEAD_CHARS ? start : start.substring(0, start.lastIndexOf('\n') + 1);
    Matcher declared = DECLARED.matcher(whole);
    boolean isDeclared = declared.lookingAt();
    separator = isDeclared ? declared.group(1).charAt(0) : separator(whole);
    head = head(whole, separator).stream().skip(isDeclared ? 1 : 0).toList();
    parser = parser(separator);
    parser.beginParsing(text);
  }

  private void requireWidth(String start) {
    int most = 2 * SizeLimits.TESTS;
    for (String row : start.lines().filter(line -> line.length() >= most).toList()) {
      for (char candidate : SEPARATORS) {
        int columns = StringUtils.countMatches(row, candidate) + 1;
        if (columns > most || row.length() == HEAD_CHARS) {
          throw Refusal.of(
              "Cannot read %s: it has too many columns, for the limit is %,d tests. Save it with"
                  + " fewer.",
              source.name(), SizeLimits.TESTS);
        }
      }
    }
  }

  private static Reader decode(InputStream bytes, Charset fallback) throws IOException {
    bytes.mark(4);
    String start = new String(bytes.readNBytes(4), StandardCharsets.ISO_8859_1);
    bytes.reset();
    Charset charset = fallback;
    if (start.startsWith("\u00ef\u00bb\u00bf")) {
      charset = StandardCharsets.UTF_8;
    } else if (start.equals("\u00ff\u00fe\0\0") || start.equals("\0\0\u00fe\u00ff")) {
      charset = Charset.forName("UTF-32");
    } else if (start.startsWith("\u00ff\u00fe") || start.matches("(?s)[^\0]\0[^\0]\0")) {
      charset = StandardCharsets.UTF_16LE;
    } else if (start.startsWith("\u00fe\u00ff") || start.matches("(?s)\0[^\0]\0[^\0]")) {
      charset = StandardCharsets.UTF_16BE;
    }
    return new InputStreamReader(bytes, charset.newDecoder());
  }

  /**
   * The one that gives the most numbers. The comma comes last, because it may be a decimal mark.
   */
  private static char separator(String text) {
    char best = ',';
    long most = 0;
    for (char candidate : SEPARATORS) {
      long score =
          head(text, candidate).stream()
              .filter(line -> line.cells.length > 1)
              .mapToLong(line -> 1 + 2 * line.numbers())
              .sum();
      if (score > most) {
        most = score;
        best = candidate;
      }
    }
    return best;
  }

  private static List<Line> head(String text, char separator) {
    CsvParser parser = parser(separator);
    List<Line> lines = new ArrayList<>();
    try {
      parser.beginParsing(new StringReader(text));
      for (Line line = next(parser);
          line != null && lines.size() < HEAD_ROWS;
          line = next(parser)) {
        lines.add(line);
      }
    } catch (TextParsingException e) {
      // The wrong separator, or a fault that reading the file itself will name.
      return lines;
    }
    return lines;
  }

  private static CsvParser parser(char separator) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setReadInputOnSeparateThread(false);
    settings.setInputBufferSize(1 << 16);
    settings.setMaxColumns(2 * SizeLimits.TESTS);
    settings.setMaxCharsPerColumn(CELL_CHARS);
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.STOP_AT_DELIMITER);
    settings.setNullValue("");
    settings.setEmptyValue("");
    return new CsvParser(settings);
  }

  private static @Nullable Line next(CsvParser parser) {
    for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
      String[] padded = cells;
      Arrays.setAll(cells, i -> bare(padded[i]));
      Line line = new Line(parser.getContext().currentLine(), cells);
      // A row of dashes is a ruler, or says that there are no units.
      if (!Stream.of(cells).allMatch(cell -> StringUtils.containsOnly(cell, "-=\u2013\u2014"))) {
        return line;
      }
    }
    return null;
  }

  /**
   * Without padding, and without the {@code ="..."} that keeps a spreadsheet from dropping zeros.
   */
  private static String bare(String cell) {
    String text = StringUtils.strip(cell, " \t\n\u00a0\u202f\u200b\ufeff\u001a");
    return text.startsWith("=\"") && text.indexOf('"', 2) == text.length() - 1
        ? bare(text.substring(2, text.length() - 1))
        : text;
  }

  /** The next row that is not blank, or null after the last. */
  @Nullable Line next() throws IOException {
    try {
      return next(parser);
    } catch (TextParsingException | IllegalStateException e) {
      IOException cause = ExceptionUtils.throwableOfType(e, IOException.class);
      if (cause != null) {
        throw cause;
      }
      throw new InputException(
          "Cannot read "
              + source.name()
              + ": near row "
              + (parser.getContext().currentLine() + 1)
              + " a quote is never closed, or a row has more than "
              + Numbers.count(2L * SizeLimits.TESTS)
              + " cells.",
          e);
    }
  }

  String fingerprint() {
    return in.fingerprint();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
