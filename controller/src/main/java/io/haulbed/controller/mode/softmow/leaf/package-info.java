/** A leaf's OpenFlow side: roles, MPLS rules, probe frames, and the packets that match no rule. */
@NullMarked
package io.haulbed.controller.mode.softmow.leaf;

import org.jspecify.annotations.NullMarked;
