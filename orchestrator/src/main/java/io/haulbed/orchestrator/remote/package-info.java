/**
 * The near side of {@code --host}. A whole orchestrator runs on the other machine; these classes
 * log in, send it and its input, pass on streams and signals, and fetch the results.
 */
@NullMarked
package io.haulbed.orchestrator.remote;

import org.jspecify.annotations.NullMarked;
