/**
 * What the controller and the fast-reroute agent agree on: the layout of a tunnel's rules, and the
 * frames that tell of a link.
 */
@NullMarked
package io.haulbed.openflow.reroute;

import org.jspecify.annotations.NullMarked;
