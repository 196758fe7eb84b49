/**
 * Backends that have Mininet make the nodes, cables and bridges, through a Python program in the
 * lab.
 */
@NullMarked
package io.haulbed.orchestrator.lab.mininet;

import org.jspecify.annotations.NullMarked;
