/**
 * SoftMoW's algorithms and configuration, with no I/O. The live tree and the studies share them.
 */
@NullMarked
package io.haulbed.controller.wan;

import org.jspecify.annotations.NullMarked;
