/** Imports a containerlab topology file. */
@NullMarked
package io.haulbed.orchestrator.convert.containerlab;

import org.jspecify.annotations.NullMarked;
