/** The client of the controller's HTTP interface. */
@NullMarked
package io.haulbed.orchestrator.lab.northbound;

import org.jspecify.annotations.NullMarked;
