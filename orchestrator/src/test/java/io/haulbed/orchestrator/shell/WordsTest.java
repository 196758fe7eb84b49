package io.haulbed.orchestrator.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import org.junit.jupiter.api.Test;

class WordsTest {
  @Test
  void quotesJoinAndCommentsEnd() {
    assertThat(Words.of("save 'a b'\"'c\".yaml  d\\ e '' f#g # h 'i"))
        .containsExactly("save", "a b'c.yaml", "d e", "", "f#g");
  }

  @Test
  void anOpenQuotationIsRefused() {
    assertThatThrownBy(() -> Words.of("save 'a")).isInstanceOf(InvalidInputException.class);
  }

  @Test
  void aBareNumberIsSeconds() {
    assertThat(Words.time("1.5")).isEqualTo(Words.time("1500ms")).hasMillis(1500);
    assertThatThrownBy(() -> Words.time("soon")).isInstanceOf(InvalidInputException.class);
  }
}
