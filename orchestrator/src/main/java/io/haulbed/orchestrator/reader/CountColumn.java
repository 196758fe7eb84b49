package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.scenario.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads one column of counts from a CSV file. */
final class CountColumn {
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}([.,]\\d{1,17})?");

  private CountColumn() {}

  static List<Double> read(Path file, String name, Problems problems) {
    CsvTable table = CsvTable.read(file, name::equalsIgnoreCase, "time," + name, problems);
    int column =
        table.header().cells().stream()
            .map(cell -> cell.toLowerCase(Locale.ROOT))
            .toList()
            .indexOf(name);
    List<Double> counts = new ArrayList<>();
    for (CsvTable.Row row : table.rows()) {
      String cell = column < row.cells().size() ? row.cells().get(column) : "";
      // Where commas part the cells, one inside a number groups thousands.
      if (COUNT.matcher(cell).matches() && !(table.separator() == ',' && cell.contains(","))) {
        counts.add(Double.valueOf(cell.replace(',', '.')));
      } else {
        problems.add(
            row.position(), name + ": expected a count such as 12, not " + Problem.quote(cell));
      }
    }
    if (table.rows().isEmpty()) {
      throw table.header().position().invalid("the table has no rows");
    }
    return counts;
  }
}
