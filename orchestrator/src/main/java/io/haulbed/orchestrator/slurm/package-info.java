/**
 * Runs a campaign's shards as Slurm jobs. All that it knows comes from the queue and from the
 * shards' folders on the shared file system, so it needs no accounting and survives its own death.
 */
@NullMarked
package io.haulbed.orchestrator.slurm;

import org.jspecify.annotations.NullMarked;
