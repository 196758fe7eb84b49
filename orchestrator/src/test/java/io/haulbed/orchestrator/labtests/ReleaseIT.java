package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.machine.Tool;
import io.haulbed.orchestrator.results.ResultsFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tarball and the Debian package of {@code mvn -Prelease}, used away from the checkout. */
@Tag("release")
class ReleaseIT {
  private static final String PACKAGES = Installation.home().resolve("packaging/target").toString();

  @TempDir static Path top;
  @TempDir Path work;

  @BeforeAll
  static void unpack() throws IOException {
    Labs.shell(
            """
            set -e; cd "$2"; mkdir "my tools" path
            tar -x -f "$1"/haulbed-*.tar.gz --strip-components=1 -C "my tools"
            ln -s "$2/my tools"/bin/{orchestrator,haulbed-*} path
            dpkg-deb --extract "$1"/haulbed_*_all.deb root
            """,
            PACKAGES,
            top.toString())
        .orThrow();
  }

  /** Runs a script in an empty folder, with the tarball read-only in {@code $T} and on the PATH. */
  private Output asUser(String script) throws IOException {
    return Labs.shell(
        """
        export T="$1/my tools" PATH=$1/path:$PATH; cd "$2"
        exec unshare --mount bash -euo pipefail -c 'mount --bind -o ro "$T" "$T"; eval "$0"' "$3"
        """,
        top.toString(),
        work.toString(),
        script);
  }

  @Test
  void theStarterRunsAsInitSays() throws IOException {
    Output output = asUser("orchestrator init | sed -n 's/^run it: *//p' | tee typed | bash");

    assertThat(output.orThrow()).contains("results are in results/scenario-");
    assertThat(work.resolve("typed")).hasContent("orchestrator run scenario.yaml");
    assertThat(output.stderr()).doesNotContain("WARNING");
  }

  @Test
  void aShippedPaperIsReproduced() throws IOException {
    assertThat(asUser("orchestrator reproduce hsdn --quick --dry-run").orThrow()).contains("runs");

    // Only a study, since a paper's labs take minutes.
    asUser(
            """
            mkdir paper; cp "$T/topologies/examples/resilience.yaml" paper
            orchestrator reproduce paper --quick --out out
            """)
        .orThrow();
    assertThat(ResultsFolder.read(work.resolve("out/resilience")).runs()).isNotEmpty();
    assertThat(work.resolve("out/report.html")).isNotEmptyFile();
  }

  @Test
  void resultsStayOutOfTheInstallation() throws IOException {
    Output output = asUser("cd \"$T/topologies\"; orchestrator run examples/resilience.yaml");

    assertThat(output.stderr()).contains("results would land in Haulbed's installation");
    assertThat(output.status()).isEqualTo(2);
  }

  @Test
  void bashCompletesCommandsAndOptions() throws IOException {
    Output output =
        asUser(
            """
            set +eu; source "$T/share/bash-completion/completions/orchestrator"
            tab() {
              COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*
              _complete_orchestrator; echo "${COMPREPLY[@]}"
            }
            tab orchestrator repr; tab orchestrator down --ho
            """);

    assertThat(output.orThrow().lines()).containsExactly("reproduce", "--host");
  }

  @Test
  void everyBundledLibraryIsInTheNotice() throws IOException {
    String notice = Files.readString(top.resolve("my tools/THIRD-PARTY.txt")).replace(':', '-');

    assertThat(asUser("cd \"$T\"; basename -s .jar */target/lib/*.jar").orThrow().lines())
        .filteredOn(library -> !library.matches("(openflow|controller)-.*"))
        .isNotEmpty()
        .allSatisfy(library -> assertThat(notice).contains(library + "\n"));
  }

  @Test
  void thePackagesProgramsFindTheirFiles() throws IOException {
    Path bin = top.resolve("root/usr/bin");
    Path scenario = Labs.write(work, "topology: {linear: 2}\ndefaults: {link: {profile: lte}}\n");

    Labs.shell("\"$1/orchestrator\" validate \"$2\"", bin.toString(), scenario.toString())
        .orThrow();
    for (String program : new String[] {"haulbed-controller", "haulbed-node-agent"}) {
      assertThat(Labs.shell("\"$1\" --help", bin.resolve(program).toString()).orThrow())
          .contains("--journal");
      assertThat(top.resolve("root/usr/share/man/man1/" + program + ".1.gz")).isNotEmptyFile();
    }
  }

  @Test
  void thePackageAsksForEveryToolOfALab() throws IOException {
    for (Tool tool : Tool.values()) {
      String field = tool.isForRouters() ? "Recommends" : "Depends";
      String value = Labs.shell("dpkg-deb --field \"$1\"/*.deb \"$2\"", PACKAGES, field).orThrow();

      assertThat(value.split("[\\s,]+", -1)).as(field).contains(tool.debianPackage());
    }
  }
}
