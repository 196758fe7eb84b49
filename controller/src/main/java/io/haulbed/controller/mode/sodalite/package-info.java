/**
 * Mode sodalite: a main and a backup path for each GTP-U tunnel that the mobile network announces.
 */
@NullMarked
package io.haulbed.controller.mode.sodalite;

import org.jspecify.annotations.NullMarked;
