/**
 * Mode {@code mesh-te}, the controller of the edge-device paper: each flow gets a first path, and
 * is moved when the nodes report a congested channel or an overloaded CPU.
 */
@NullMarked
package io.haulbed.controller.mode.meshte;

import org.jspecify.annotations.NullMarked;
