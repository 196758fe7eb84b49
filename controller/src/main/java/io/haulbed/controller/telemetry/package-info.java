/**
 * The statistics that node agents report (Table I of the mesh paper), as moving averages. A {@link
 * io.haulbed.controller.telemetry.Collector} polls the agents; modes read it through {@link
 * io.haulbed.controller.telemetry.Telemetry}.
 */
@NullMarked
package io.haulbed.controller.telemetry;

import org.jspecify.annotations.NullMarked;
