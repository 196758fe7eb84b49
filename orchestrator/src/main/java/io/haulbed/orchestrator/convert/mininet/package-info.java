/** Imports an mn command line, with a built-in topology or the user's own Topo. */
@NullMarked
package io.haulbed.orchestrator.convert.mininet;

import org.jspecify.annotations.NullMarked;
