/**
 * SODALITE's fast local reroute (sections IV-B and IV-C): notices a dead link, and turns tunnels
 * away from it without the controller.
 */
@NullMarked
package io.haulbed.agent.reroute;

import org.jspecify.annotations.NullMarked;
