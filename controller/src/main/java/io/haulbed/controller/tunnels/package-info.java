/**
 * The area controller's planning (5G-XHaul, sections III-C and IV): tunnels, their backup subpaths
 * and each node's entries. It is pure, and studies and the reader use it too.
 */
@NullMarked
package io.haulbed.controller.tunnels;

import org.jspecify.annotations.NullMarked;
