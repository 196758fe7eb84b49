package io.haulbed.controller.tunnels;

/** The edge or inter-area nodes that a tunnel runs between. */
public record Ends(long source, long destination) {}
