/** Sends signals to a real run's processes, for the tests and the benchmarks of reliability. */
package io.haulbed.orchestrator.kills;
