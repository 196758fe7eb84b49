/**
 * Mode {@code xhaul}: it joins the area controllers and the layers above them to switches, local
 * agents and the operator.
 */
@NullMarked
package io.haulbed.controller.mode.xhaul;

import org.jspecify.annotations.NullMarked;
