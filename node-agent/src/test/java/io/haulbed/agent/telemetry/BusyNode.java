package io.haulbed.agent.telemetry;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.agent.telemetry.radio.RadioCounters;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

/**
 * A switch and a radio that carry 8 Mbit/s under cookie 7, on a channel that is a quarter busy. As
 * in Open vSwitch, the rule's counter moves on only after a flow-mod.
 */
final class BusyNode implements Connection {
  final List<OFMessage> applied = new ArrayList<>();
  boolean hung;
  private final long dpid;
  private final Scheduler clock;
  private final long startNanos;
  private long ruleBytes;

  BusyNode(long dpid, Scheduler clock) {
    this.dpid = dpid;
    this.clock = clock;
    this.startNanos = clock.nanos();
  }

  List<RadioCounters> radios() {
    long micros = micros();
    return List.of(
        new RadioCounters(
            48,
            Optional.of(new RadioCounters.Survey(4 * micros, micros)),
            List.of(new RadioCounters.Station(2, -61, 65e6, 39e6))));
  }

  @Override
  public long dpid() {
    return dpid;
  }

  @Override
  public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
    applied.addAll(messages);
    ruleBytes = micros();
    return hung
        ? CompletableFuture.failedFuture(new TimeoutException())
        : CompletableFuture.allOf();
  }

  @Override
  @SuppressWarnings("unchecked")
  public <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(
      OFStatsRequest<R> request) {
    OFStatsReply reply =
        request instanceof OFFlowStatsRequest
            ? FACTORY
                .buildFlowStatsReply()
                .setEntries(
                    List.of(
                        FACTORY
                            .buildFlowStatsEntry()
                            .setCookie(U64.of(7))
                            .setByteCount(U64.of(ruleBytes))
                            .build()))
                .build()
            : FACTORY
                .buildPortStatsReply()
                .setEntries(
                    List.of(
                        FACTORY.buildPortStatsEntry().setPortNo(OFPort.LOCAL).build(),
                        FACTORY
                            .buildPortStatsEntry()
                            .setPortNo(OFPort.of(2))
                            .setTxBytes(U64.of(micros()))
                            .build()))
                .build();
    return CompletableFuture.completedFuture(List.of((R) reply));
  }

  @Override
  public void send(OFMessage message) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean offer(OFMessage message) {
    throw new UnsupportedOperationException();
  }

  @Override
  public <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close(String reason) {
    throw new UnsupportedOperationException();
  }

  private long micros() {
    return (clock.nanos() - startNanos) / 1000;
  }
}
