/**
 * A model of a multi-radio mesh, the search for paths by WCETT, and the policies of the edge-device
 * paper's section II-C. All of it is pure, so it serves a live controller and an offline study
 * alike. Utilizations and CPU loads are fractions of 1.
 */
@NullMarked
package io.haulbed.controller.mesh;

import org.jspecify.annotations.NullMarked;
