/**
 * The controllers above the areas (5G-XHaul, section II). They know slices, and of each area only
 * its edge and inter-area nodes and the tunnels between those.
 */
@NullMarked
package io.haulbed.controller.slices;

import org.jspecify.annotations.NullMarked;
