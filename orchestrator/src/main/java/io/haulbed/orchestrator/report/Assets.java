package io.haulbed.orchestrator.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Properties;

/** The styles and scripts that every page carries, and the chart library's licence. */
record Assets(String style, String script, String licence) {
  /** They share one scope, and {@code main.js} starts them. */
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "packed.js",
          "units.js",
          "palette.js",
          "svg-file.js",
          "chart.js",
          "plot-data.js",
          "plot.js",
          "explorer.js",
          "variants.js",
          "timeline.js",
          "network-state.js",
          "topology-drawing.js",
          "topology-player.js",
          "time-chart.js",
          "line-choice.js",
          "load-series.js",
          "time-series.js",
          "run-tables.js",
          "run.js",
          "run-picker.js",
          "main.js");

  static Assets load() throws IOException {
    Properties build = new Properties();
    build.load(new StringReader(read("/META-INF/maven/org.webjars.npm/echarts/pom.properties")));
    String library = "/META-INF/resources/webjars/echarts/" + build.getProperty("version");
    StringBuilder script = new StringBuilder(read(library + "/dist/echarts.min.js"));
    script.append("\n(() => {\n'use strict';\n");
    for (String name : SCRIPTS) {
      script.append(read(name));
    }
    return new Assets(
        read("page.css") + read("tables.css") + read("figures.css"),
        // A browser hashes the script after it has made the line ends uniform.
        script.append("})();\n").toString().replace("\r", ""),
        String.join(
            "\n\n",
            read(library + "/NOTICE"),
            read(library + "/LICENSE"),
            read(library + "/licenses/LICENSE-d3")));
  }

  /** Lets this one script run, and nothing be fetched. */
  String contentSecurityPolicy() {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
      return "default-src 'none'; script-src 'sha256-"
          + Base64.getEncoder().encodeToString(hash)
          + "'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  private static String read(String resource) throws IOException {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IOException("the installation lacks " + resource);
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
