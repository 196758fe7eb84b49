package io.haulbed.orchestrator.scenario;

import java.util.Map;

/** A figure that counts a run's timeline entries of one type that have certain details. */
public record Tally(String figure, String type, Map<String, Object> details) {}
