/**
 * Stand-ins for a switch and a clock. The controller and the agent run their code against them at
 * start-up, to warm up the JVM, and so do the tests.
 */
@NullMarked
package io.haulbed.openflow.rehearsal;

import org.jspecify.annotations.NullMarked;
