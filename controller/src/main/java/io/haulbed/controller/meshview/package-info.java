/**
 * The mesh model as the discovered links and the agents' reports show it, for the modes that route
 * by airtime.
 */
@NullMarked
package io.haulbed.controller.meshview;

import org.jspecify.annotations.NullMarked;
