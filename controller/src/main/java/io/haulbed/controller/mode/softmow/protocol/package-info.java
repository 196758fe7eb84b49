/** What SoftMoW's controllers say to each other and to the management plane, and how it travels. */
@NullMarked
package io.haulbed.controller.mode.softmow.protocol;

import org.jspecify.annotations.NullMarked;
