package io.haulbed.orchestrator.traffic;

/**
 * A stretch in which a ping lost probes.
 *
 * @param outageMs its length, less one interval
 */
public record Gap(double fromMs, double outageMs) {}
