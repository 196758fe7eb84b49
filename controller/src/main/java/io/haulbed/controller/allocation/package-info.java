/**
 * SODALITE's choice of main and backup paths (section IV-A), as pure functions of the mesh model.
 */
@NullMarked
package io.haulbed.controller.allocation;

import org.jspecify.annotations.NullMarked;
