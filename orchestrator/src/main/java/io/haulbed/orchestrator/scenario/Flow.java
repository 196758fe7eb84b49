package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A flow between two hosts, within the run's duration.
 *
 * @param peak what a TCP sender never exceeds, even to catch up
 * @param size null where the planner chooses it to fit the smallest MTU
 */
public record Flow(
    String name,
    FlowType type,
    String from,
    String to,
    Duration start,
    Duration length,
    Rate rate,
    Rate peak,
    Duration interval,
    @Nullable Integer size,
    String congestion,
    Gtp gtp) {}
