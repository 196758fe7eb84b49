package io.haulbed.controller.mesh;

/** A node's interface on one channel. All links that it sends on share its utilization. */
public record Radio(long node, int channel) {}
