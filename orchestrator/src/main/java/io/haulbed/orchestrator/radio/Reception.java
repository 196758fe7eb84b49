package io.haulbed.orchestrator.radio;

/** What a radio gets from another: the signal, and the fastest PHY rate that it supports. */
public record Reception(int signalDbm, long bitsPerSecond) {}
