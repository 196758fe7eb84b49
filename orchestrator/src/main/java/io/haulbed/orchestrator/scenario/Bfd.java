package io.haulbed.orchestrator.scenario;

import java.time.Duration;

/**
 * How Open vSwitch watches the links between switches: a link is dead after so many missed messages
 * in a row.
 */
public record Bfd(Duration interval, int misses) {}
