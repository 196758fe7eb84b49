package io.haulbed.orchestrator.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveTest {
  @TempDir Path top;

  private static InputStream tarOf(TarArchiveEntry entry) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      tar.putArchiveEntry(entry);
      tar.closeArchiveEntry();
    }
    return new ByteArrayInputStream(bytes.toByteArray());
  }

  @Test
  void filesArriveUnderTheirNamesAndKeptOnesStay() throws IOException {
    Path file = Files.writeString(top.resolve("file"), "new");
    Path out = Files.createDirectory(top.resolve("out"));
    Files.writeString(out.resolve("mine"), "old");
    String name = "a 'b'\n$c/" + "d".repeat(150);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new Archive().add(name, file).add("mine", file).writeTo(bytes);

    Archive.unpack(new ByteArrayInputStream(bytes.toByteArray()), out, Set.of("mine"));
    assertThat(out.resolve(name)).hasContent("new");
    assertThat(out.resolve("mine")).hasContent("old");
  }

  @Test
  void nothingIsWrittenOutsideTheFolder() throws IOException {
    Path out = Files.createDirectory(top.resolve("out"));
    Files.createSymbolicLink(out.resolve("link"), top);
    for (String name : List.of("../stray", "a/../../stray", top + "/stray", "link/stray")) {
      InputStream tar = tarOf(new TarArchiveEntry(name, true));
      assertThatThrownBy(() -> Archive.unpack(tar, out, Set.of())).hasMessageContaining("outside");
    }
    assertThat(top.resolve("stray")).doesNotExist();
  }

  @Test
  void linksAreLeftOutAndNamed() throws IOException {
    TarArchiveEntry link = new TarArchiveEntry("link", TarConstants.LF_SYMLINK);
    link.setLinkName("..");
    assertThat(Archive.unpack(tarOf(link), top, Set.of())).containsExactly("link");
    assertThat(top).isEmptyDirectory();
  }

  @Test
  void theHashFollowsTheContent() throws IOException {
    Files.writeString(top.resolve("file"), "one");
    String first = new Archive().add("bin", top).hash();
    Files.writeString(top.resolve("file"), "two");
    assertThat(new Archive().add("bin", top).hash()).isNotEqualTo(first);
    Files.writeString(top.resolve("file"), "one");
    assertThat(new Archive().add("bin", top).hash()).isEqualTo(first);
  }
}
