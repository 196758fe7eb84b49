/** CPU load from /proc, of a machine or of the processes in a network namespace. */
@NullMarked
package io.haulbed.agent.telemetry.cpu;

import org.jspecify.annotations.NullMarked;
