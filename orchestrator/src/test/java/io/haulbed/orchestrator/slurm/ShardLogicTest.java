package io.haulbed.orchestrator.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ShardLogicTest {
  @Test
  void onlyAShardWithRunsLeftAndNoJobIsSubmitted() {
    assertThat(new Attempts(2).next(Set.of(2), Map.of(1, 0, 2, 5, 3, 1))).containsExactly(3);
  }

  @Test
  void retriesAreBoundedAndAJobTakenOverCounts() {
    Attempts attempts = new Attempts(1);
    Map<Integer, Integer> left = Map.of(1, 1, 2, 1);
    assertThat(attempts.next(Set.of(2), left)).containsExactly(1);
    assertThat(attempts.next(Set.of(), left)).containsExactly(1, 2);
    assertThat(attempts.next(Set.of(), left)).isEmpty();
  }

  @Test
  void aJobIsAliveUnlessItsStateIsAnEnd() {
    String listing =
        """
        1|FAILED|NonZeroExitCode
        1|PENDING|Resources
        2|COMPLETING|None
        3|COMPLETED|None
        4|SOMETHING_NEW|None
        """;
    assertThat(Slurm.parseQueue(listing))
        .isEqualTo(Map.of(1, "pending (Resources)", 2, "completing", 4, "something_new"));
  }

  @Test
  void optionsThatWouldHideTheJobsAreRefused() {
    for (String option : List.of("--array=1-3", "-Jmine", "--wait", "script.sh", "--")) {
      assertThatThrownBy(() -> new Slurm(List.of(option)))
          .isInstanceOf(InvalidInputException.class);
    }
  }
}
