/**
 * Gives each flow a path of rules and keeps it working through failures, moves and restarts. A mode
 * says what a flow is and which path it takes.
 */
@NullMarked
package io.haulbed.controller.routing;

import org.jspecify.annotations.NullMarked;
