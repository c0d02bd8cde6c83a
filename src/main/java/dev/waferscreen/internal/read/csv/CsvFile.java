package dev.waferscreen.internal.read.csv;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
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
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Splits a text file into rows, and finds its separator and any Unicode encoding. */
final class CsvFile {
  /** How much of the file is searched for the separator and the header. */
  private static final int HEAD_CHARS = 1 << 21;

  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');
  private static final int MAX_COLUMNS = 2 * SizeLimits.TESTS;
  private static final int HEAD_ROWS = 1200;
  private static final int CELL_CHARS = 1 << 16;

  /** Excel's first line {@code sep=;}. */
  private static final Pattern DECLARED_SEPARATOR =
      Pattern.compile("(?i)\"?sep=(.)\"?[,;\t]*(?=[\r\n])");

  final InputFile source;

  private final CsvParser parser;
  final char separator;

  /** The first rows that are not blank. {@link #next} gives them too. */
  final List<CsvRow> head;

  /**
   * The encoding applies unless the file marks its own. Bytes that are wrong in it throw a {@link
   * CharacterCodingException}.
   */
  CsvFile(InputFile source, InputStream in, Charset encoding) throws IOException {
    this.source = source;
    Reader text = new BufferedReader(new LineEnds(decode(new BufferedInputStream(in), encoding)));
    text.mark(HEAD_CHARS + 1);
    char[] chars = new char[HEAD_CHARS];
    String start = new String(chars, 0, IOUtils.read(text, chars));
    text.reset();
    if (start.substring(0, Math.min(start.length(), 4096)).indexOf('\0') >= 0) {
      throw source.refusal("it is not Parquet, STDF or text.");
    }
    requireWidthWithinLimit(start);
    String wholeLines =
        start.length() < HEAD_CHARS ? start : start.substring(0, start.lastIndexOf('\n') + 1);
    Matcher declared = DECLARED_SEPARATOR.matcher(wholeLines);
    boolean isDeclared = declared.lookingAt();
    separator = isDeclared ? declared.group(1).charAt(0) : separator(wholeLines);
    head = head(wholeLines, separator).stream().skip(isDeclared ? 1 : 0).toList();
    parser = parser(separator);
    parser.beginParsing(text);
  }

  private void requireWidthWithinLimit(String start) {
    for (String line : start.lines().filter(text -> text.length() >= MAX_COLUMNS).toList()) {
      if (line.length() == HEAD_CHARS
          || SEPARATORS.stream()
              .anyMatch(mark -> StringUtils.countMatches(line, mark) >= MAX_COLUMNS)) {
        throw source.refusal(
            "it has too many columns, for the limit is %,d tests. Save it with fewer.",
            SizeLimits.TESTS);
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

  /** Picks the one that gives the most numbers. The comma may be decimal, so it loses ties. */
  private static char separator(String text) {
    char best = ',';
    long bestScore = 0;
    for (char candidate : SEPARATORS) {
      long score =
          head(text, candidate).stream()
              .filter(row -> row.cells().length > 1)
              .mapToLong(row -> 1 + 2 * row.numbers())
              .sum();
      if (score > bestScore) {
        bestScore = score;
        best = candidate;
      }
    }
    return best;
  }

  private static List<CsvRow> head(String text, char separator) {
    CsvParser parser = parser(separator);
    List<CsvRow> rows = new ArrayList<>();
    try {
      parser.beginParsing(new StringReader(text));
      Stream.generate(() -> next(parser))
          .takeWhile(Objects::nonNull)
          .limit(HEAD_ROWS)
          .forEach(rows::add);
    } catch (TextParsingException ignored) {
      // Either the separator is the wrong one, or reading the file itself will name the fault.
    }
    return rows;
  }

  private static CsvParser parser(char separator) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setReadInputOnSeparateThread(false);
    settings.setInputBufferSize(1 << 16);
    settings.setMaxColumns(MAX_COLUMNS);
    settings.setMaxCharsPerColumn(CELL_CHARS);
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.STOP_AT_DELIMITER);
    settings.setNullValue("");
    settings.setEmptyValue("");
    return new CsvParser(settings);
  }

  /** Skips rows of dashes, which are rulers or say that there are no units. */
  private static @Nullable CsvRow next(CsvParser parser) {
    for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
      String[] padded = cells;
      Arrays.setAll(cells, i -> bare(padded[i]));
      if (!Stream.of(cells).allMatch(cell -> StringUtils.containsOnly(cell, "-=\u2013\u2014"))) {
        return new CsvRow(parser.getContext().currentLine(), cells);
      }
    }
    return null;
  }

  /** Strips padding, and the {@code ="007"} that keeps a spreadsheet from dropping zeros. */
  private static String bare(String cell) {
    String text = StringUtils.strip(cell, " \t\n\u00a0\u202f\u200b\ufeff\u001a");
    return text.startsWith("=\"") && text.indexOf('"', 2) == text.length() - 1
        ? bare(text.substring(2, text.length() - 1))
        : text;
  }

  /** The next row that is not blank, or null after the last. */
  @Nullable CsvRow next() throws IOException {
    try {
      return next(parser);
    } catch (TextParsingException | IllegalStateException e) {
      IOException cause = ExceptionUtils.throwableOfType(e, IOException.class);
      if (cause != null) {
        throw cause;
      }
      String message =
          "Cannot read %s: near row %d a quote is never closed, or a row has more than %,d cells.";
      long line = parser.getContext().currentLine() + 1;
      throw Refusal.after(e, message, source.name(), line, MAX_COLUMNS);
    }
  }
}
