package io.haulbed.orchestrator.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test class a browser. Every test also demands a clean console and no request. */
abstract class InBrowser {
  @TempDir static Path downloads;
  static Browser browser;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    browser = new Browser(downloads);
  }

  @AfterAll
  static void stop() {
    browser.close();
  }

  @AfterEach
  void nothingWentWrongAndNothingWasFetched() throws IOException {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests())
        .filteredOn(address -> !address.startsWith("data:") && !address.startsWith("blob:"))
        .containsExactly(folder.resolve(Report.FILE).toUri().toString());
  }
}
