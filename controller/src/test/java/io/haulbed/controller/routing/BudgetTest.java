package io.haulbed.controller.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BudgetTest {
  private final Budget budget = new Budget(100);

  @Test
  void eachGreedySwitchGetsHalfOfWhatTheOthersLeft() {
    assertThat(greed(1)).isEqualTo(50);
    assertThat(greed(2)).isEqualTo(25);

    budget.giveBack(1, 50);

    assertThat(greed(2)).isEqualTo(25);
  }

  private long greed(long dpid) {
    return IntStream.range(0, 100).filter(attempt -> budget.take(dpid, 1)).count();
  }
}
