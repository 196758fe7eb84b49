/** Samples a node's statistics (Table I of the mesh paper), and hands them over when polled. */
@NullMarked
package io.haulbed.agent.telemetry;

import org.jspecify.annotations.NullMarked;
