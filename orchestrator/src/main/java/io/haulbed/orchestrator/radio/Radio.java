package io.haulbed.orchestrator.radio;

/** One node's radio on one channel. */
public record Radio(String node, int channel) {}
