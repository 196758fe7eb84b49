/**
 * What the controller and the local agents of mode {@code xhaul} share: the transport header, the
 * layout of the tables, and the instructions for an edge node.
 */
@NullMarked
package io.haulbed.openflow.slices;

import org.jspecify.annotations.NullMarked;
