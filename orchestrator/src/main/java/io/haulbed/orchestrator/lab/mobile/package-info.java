/**
 * The mobile network that a lab plays: the ends of GTP-U tunnels, and the core's requests to the
 * controller.
 */
@NullMarked
package io.haulbed.orchestrator.lab.mobile;

import org.jspecify.annotations.NullMarked;
