/**
 * The radio model as pure arithmetic: where nodes are, what they receive, and who may send when.
 */
@NullMarked
package io.haulbed.orchestrator.radio;

import org.jspecify.annotations.NullMarked;
