package io.haulbed.orchestrator.reader;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.TextFiles;
import io.haulbed.orchestrator.scenario.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A table as people and spreadsheets save it: with commas, semicolons or tabs, and perhaps with
 * comments, empty rows and a title.
 */
record CsvTable(char separator, Row header, List<Row> rows) {
  /** A spreadsheet's error, such as {@code #N/A}, is a bad cell and no comment. */
  private static final Pattern BLANK_OR_COMMENT =
      Pattern.compile("[\\h\",;|]*+(#(?!N/A|[A-Z/0]+[!?]).*)?", Pattern.DOTALL);

  private static final String SEPARATORS = ",;\t|";
  private static final int MAX_TITLE_LINES = 20;
  private static final CsvFactory CSV = new CsvFactory().enable(CsvParser.Feature.TRIM_SPACES);

  /** The trimmed cells of a line, without the empty ones at its end. */
  record Row(List<String> cells, Position position) {}

  /**
   * Reads a file whose header is the first line with a certain column and at least one other.
   *
   * @param example a header, for the message if there is none
   */
  static CsvTable read(
      Path file, Predicate<String> isKeyColumn, String example, Problems problems) {
    Position whole = new Position(file.toString(), 0);
    Iterator<String> lines = TextFiles.read(file).lines().iterator();
    Row header = null;
    char separator = ',';
    Position firstLine = whole.atLine(1);
    int titleLines = 0;
    List<Row> rows = new ArrayList<>();
    for (int number = 1; lines.hasNext() && titleLines <= MAX_TITLE_LINES; number++) {
      String line = lines.next();
      Position position = whole.atLine(number);
      if (BLANK_OR_COMMENT.matcher(line).matches()) {
        continue;
      }
      if (header == null) {
        separator = commonestSeparator(line);
        header =
            split(line, separator, position)
                .filter(row -> row.cells().size() > 1 && row.cells().stream().anyMatch(isKeyColumn))
                .orElse(null);
        firstLine = titleLines++ == 0 ? position : firstLine;
      } else if (rows.size() == Limits.TRACE_ROWS) {
        throw position.invalid(
            "the table has more than the limit of " + Limits.TRACE_ROWS + " rows");
      } else {
        split(line, separator, position)
            .ifPresentOrElse(
                rows::add, () -> problems.add(position, "the quotes on this line do not pair up"));
      }
    }
    if (header == null) {
      throw firstLine.invalid("found no header; a trace starts with one such as " + example);
    }
    return new CsvTable(separator, header, rows);
  }

  /** Strips no-break spaces too, which spreadsheets leave in cells. */
  private static String trim(String cell) {
    return cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
  }

  private static char commonestSeparator(String line) {
    return (char)
        SEPARATORS
            .chars()
            .boxed()
            .max(
                Comparator.comparingLong(
                    separator -> line.chars().filter(c -> c == separator).count()))
            .orElseThrow()
            .intValue();
  }

  private static Optional<Row> split(String line, char separator, Position position) {
    List<String> cells = new ArrayList<>();
    try (CsvParser parser = CSV.createParser(line)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isScalarValue()) {
          cells.add(trim(parser.getText()));
        }
      }
    } catch (IOException e) {
      return Optional.empty();
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return Optional.of(new Row(cells, position));
  }
}
