package io.haulbed.orchestrator.lab.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ShellWordsTest {
  @Property(tries = 40, seed = "1")
  void aShellReadsBackEveryWord(@ForAll("words") List<String> words) {
    String printed = Commands.run(List.of("sh", "-c", "printf '<%s>' " + ShellWords.line(words)));
    assertThat(printed)
        .isEqualTo(words.stream().map(word -> "<" + word + ">").collect(Collectors.joining()));
  }

  @Provide
  Arbitrary<List<String>> words() {
    return Arbitraries.strings()
        .withChars("a-=~ '\"$`\\\n\t*?;&|#!(){}")
        .ofMaxLength(8)
        .list()
        .ofMinSize(1)
        .ofMaxSize(8);
  }
}
