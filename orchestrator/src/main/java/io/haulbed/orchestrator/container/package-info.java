/**
 * The host's side of a lab in a container. A whole orchestrator runs inside; these classes build
 * its image, start it, pass on streams and signals, and find it again.
 */
@NullMarked
package io.haulbed.orchestrator.container;

import org.jspecify.annotations.NullMarked;
