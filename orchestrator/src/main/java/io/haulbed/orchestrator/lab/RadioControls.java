package io.haulbed.orchestrator.lab;

import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Interferer;
import java.util.List;

/** Changes a lab's radios. Each method returns the time at which the change took effect. */
public interface RadioControls {
  long setInRange(List<PlannedLink> links, boolean inRange);

  long switchRadios(List<Radio> radios, boolean on);

  /** Adds an interferer, or replaces the one of its name. */
  long addInterferer(Interferer interferer);

  long removeInterferer(String name);
}
