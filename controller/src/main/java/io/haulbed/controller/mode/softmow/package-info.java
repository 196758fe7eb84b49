/** Mode softmow: the processes that run a tree of controllers, and its management plane. */
@NullMarked
package io.haulbed.controller.mode.softmow;

import org.jspecify.annotations.NullMarked;
