/** A node's radios as a driver shows them, from an emulated medium or from iw. */
@NullMarked
package io.haulbed.agent.telemetry.radio;

import org.jspecify.annotations.NullMarked;
