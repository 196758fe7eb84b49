/** A mode's HTTP interface: JSON in and out, on the controller's own thread. */
@NullMarked
package io.haulbed.controller.http;

import org.jspecify.annotations.NullMarked;
