package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.study.StudySettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads a study's CSV file by the names of its columns. */
final class StudyTable {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,12}([.,]\\d{1,17})?");

  /** Such as 1.500, which is one and a half or fifteen hundred. */
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

  private record Line(CsvTable.Row row, List<String> header, char separator)
      implements StudySettings.Row {
    @Override
    public String cell(String column) {
      int index = header.indexOf(column);
      return index >= 0 && index < row.cells().size() ? row.cells().get(index) : "";
    }

    @Override
    public double number(String column, double max, boolean whole) {
      String cell = cell(column);
      // Where commas part the cells, one inside a number groups thousands.
      boolean clear =
          !(separator == ',' && cell.contains(",")) && !(whole && GROUPED.matcher(cell).matches());
      double number =
          clear && NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : -1;
      if (number < 0 || number > max || (whole && number != Math.rint(number))) {
        throw invalid(
            column
                + ": expected a "
                + (whole ? "whole " : "")
                + "number from 0 to "
                + (long) max
                + " with no unit or separator of thousands, not "
                + quote(cell));
      }
      return number;
    }

    @Override
    public InvalidInputException invalid(String cause) {
      return row.position().invalid(cause);
    }
  }

  private StudyTable() {}

  static <T> List<T> read(
      Path file, List<String> columns, Function<StudySettings.Row, T> reader, Problems problems) {
    CsvTable table =
        CsvTable.read(
            file, cell -> columns.contains(plain(cell)), String.join(",", columns), problems);
    List<String> header = table.header().cells().stream().map(StudyTable::plain).toList();
    for (String column : columns) {
      if (Collections.frequency(header, column) != 1) {
        throw table
            .header()
            .position()
            .invalid(
                "the header needs the column "
                    + quote(column)
                    + " once, as in "
                    + String.join(",", columns));
      }
    }
    if (table.rows().isEmpty()) {
      throw table.header().position().invalid("the table has no rows");
    }
    List<T> values = new ArrayList<>();
    for (CsvTable.Row row : table.rows()) {
      if (row.cells().size() > header.size()) {
        problems.add(
            row.position(),
            "the row has " + row.cells().size() + " cells, and the header " + header.size());
      } else {
        problems.succeeds(() -> values.add(reader.apply(new Line(row, header, table.separator()))));
      }
    }
    return values;
  }

  private static String plain(String title) {
    return title.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_");
  }
}
