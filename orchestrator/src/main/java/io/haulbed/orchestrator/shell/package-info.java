/**
 * The lab shell: commands typed at a terminal or read from a script, for a lab here or in a
 * container.
 */
@NullMarked
package io.haulbed.orchestrator.shell;

import org.jspecify.annotations.NullMarked;
