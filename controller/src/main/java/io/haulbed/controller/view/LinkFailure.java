package io.haulbed.controller.view;

import java.util.Locale;

/** How the controller learned that a link is gone. */
public enum LinkFailure {
  PORT_STATUS,
  LLDP_TIMEOUT,

  /** The node agent at one end raised an alarm. */
  AGENT,
  /** The control connection to one end was lost; the link itself may still carry traffic. */
  SWITCH_DOWN;

  /** The spelling in the journal. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
