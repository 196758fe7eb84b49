package io.haulbed.agent.telemetry;

import com.google.common.collect.EvictingQueue;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.Timeouts;
import io.haulbed.openflow.telemetry.Message;
import io.haulbed.openflow.telemetry.Peer;
import io.haulbed.openflow.telemetry.Sample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Buffers one node's samples, and keeps a connection to the controller to hand them over. */
final class Uplink implements Peer.Listener {
  private static final Duration REDIAL_PAUSE = Duration.ofMillis(200);
  private static final Duration GRACE = Timeouts.DEFAULT.reply();
  private static final int SILENT_POLLS = 3;

  private record Taken(long endNanos, Sample sample) {}

  private final Scheduler scheduler;
  private final Dialer dialer;
  private final Runnable takeFirstSample;
  private final Trouble trouble;
  private final Queue<Taken> buffer;

  /** Null while there is nothing to report on. */
  private @Nullable Long dpid;

  /** Whether a connection is open, being dialled, or about to be. */
  private boolean active;

  private @Nullable Peer peer;
  private boolean greeted;
  private long heardNanos;
  private Duration patience = GRACE;

  Uplink(String node, int buffer, Scheduler scheduler, Dialer dialer, Runnable takeFirstSample) {
    this.scheduler = scheduler;
    this.dialer = dialer;
    this.takeFirstSample = takeFirstSample;
    this.trouble = new Trouble(node + ": no connection to the controller");
    this.buffer = EvictingQueue.create(buffer);
  }

  void add(long datapathId, long endNanos, Sample sample) {
    dpid = datapathId;
    buffer.add(new Taken(endNanos, sample));
    if (!active) {
      dial();
    } else if (peer != null && !greeted) {
      greet(peer, datapathId);
    } else if (peer != null && scheduler.hasPassed(patience, heardNanos)) {
      // TCP alone would never notice, as the agent sends nothing unasked.
      peer.close("its polls have stopped");
    }
  }

  /** Falls silent until the next sample, so that the controller sees the node go stale. */
  void stop(String reason) {
    dpid = null;
    buffer.clear();
    Peer open = peer;
    peer = null;
    if (open != null) {
      open.close(reason);
    }
  }

  @Override
  public void opened(Peer opened) {
    if (dpid == null) {
      opened.close("there is nothing to report");
      return;
    }
    peer = opened;
    greeted = false;
    if (buffer.isEmpty()) {
      // The hello waits, so that even a restarted controller's first poll learns the PHY rates.
      takeFirstSample.run();
    } else {
      greet(opened, dpid);
    }
  }

  @Override
  public void received(Peer from, Message message) {
    if (!greeted || !(message instanceof Message.Poll poll)) {
      from.close("a message came out of turn");
      return;
    }
    trouble.over();
    heardNanos = scheduler.nanos();
    patience = poll.interval().multipliedBy(SILENT_POLLS).plus(GRACE);
    List<Message> answer = new ArrayList<>();
    for (Taken taken : buffer) {
      answer.add(
          new Message.Report(Duration.ofNanos(heardNanos - taken.endNanos()), taken.sample()));
    }
    answer.add(new Message.End());
    buffer.clear();
    from.send(answer);
  }

  @Override
  public void closed(Peer closed, String reason) {
    peer = null;
    redial(reason);
  }

  private void greet(Peer controller, long datapathId) {
    greeted = true;
    heardNanos = scheduler.nanos();
    patience = GRACE;
    controller.send(List.of(new Message.Hello(datapathId)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure leads to the next attempt.
  private void dial() {
    active = dpid != null;
    if (active) {
      dialer
          .dial(this)
          .whenComplete(
              (dialling, failure) -> {
                if (failure != null) {
                  redial(failure.toString());
                }
              });
    }
  }

  private void redial(String reason) {
    trouble.failed(reason);
    scheduler.after(REDIAL_PAUSE, this::dial);
  }
}
