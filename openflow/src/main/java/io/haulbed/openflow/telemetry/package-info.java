/**
 * The messages in which a node agent reports to the controller, and the stream that carries them.
 */
@NullMarked
package io.haulbed.openflow.telemetry;

import org.jspecify.annotations.NullMarked;
