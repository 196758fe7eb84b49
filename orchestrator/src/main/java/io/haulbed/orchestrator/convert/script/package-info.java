/** Exports a plan as a standalone Mininet script. */
@NullMarked
package io.haulbed.orchestrator.convert.script;

import org.jspecify.annotations.NullMarked;
