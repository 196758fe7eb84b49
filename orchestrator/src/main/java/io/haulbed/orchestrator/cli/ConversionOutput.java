package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.convert.Conversion;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where {@code import} and {@code export} put their result. */
final class ConversionOutput {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "A new file for the result. The default is standard output.")
  @Nullable Path file;

  void write(Conversion conversion) {
    if (file == null) {
      System.out.writeBytes(conversion.text().getBytes(StandardCharsets.UTF_8));
    } else {
      NewFile.write(file, conversion.text(), "choose another --out");
    }
    conversion.omissions().forEach(line -> System.err.println("not carried over: " + line));
  }
}
