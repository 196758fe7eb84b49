/** Serves a lab's nodes and its shell over SSH, with Apache MINA SSHD. */
@NullMarked
package io.haulbed.orchestrator.ssh;

import org.jspecify.annotations.NullMarked;
