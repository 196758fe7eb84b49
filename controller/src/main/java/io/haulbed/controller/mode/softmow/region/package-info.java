/**
 * The controller of one region, at any level of SoftMoW's tree. It knows neither OpenFlow nor TCP.
 */
@NullMarked
package io.haulbed.controller.mode.softmow.region;

import org.jspecify.annotations.NullMarked;
