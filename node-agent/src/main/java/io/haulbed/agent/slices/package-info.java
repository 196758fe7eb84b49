/**
 * The local agent of 5G-XHaul: it keeps an edge node's tables (section III-A), and ends the
 * back-and-forth after a failure (section IV-B).
 */
@NullMarked
package io.haulbed.agent.slices;

import org.jspecify.annotations.NullMarked;
