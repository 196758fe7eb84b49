package io.haulbed.orchestrator.lab;

/**
 * One sample from a node's agent, as the controller received it.
 *
 * @param nanos the end of its interval
 * @param json the journal's line, which takes far less memory than its tree
 */
public record NodeReport(String node, long nanos, long forMs, String json) {}
