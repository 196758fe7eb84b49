package io.haulbed.orchestrator.lab.wire;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.radio.Airtime;
import io.haulbed.orchestrator.radio.Retries;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.RandomStreams;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The link layer's view of loss: it is handed each real frame that a link loses, and retries. It
 * learns of a break in no other way, so an idle link can be dead without a word from it.
 */
public final class LostFrames implements AutoCloseable {
  static final String TAP = "lost";

  /** Hears, on the wire's thread, that a sender's retries have all failed since a time. */
  public interface Driver {
    void limitReached(int port, long firstTryNanos);
  }

  private record Setting(int limit, Driver driver) {}

  private record Sender(Endpoint port, Retries retries, Impairment values) {}

  private final TapLoop loop;
  private final Random random;
  private final Map<Integer, Sender> senders = new HashMap<>();
  private final Set<Integer> retrying = new HashSet<>();
  private final Map<String, Setting> settings = new HashMap<>();

  LostFrames(NetworkNamespace namespace, long seed, Consumer<LabException> onFailure) {
    random = RandomStreams.of(seed, "retries");
    loop = new TapLoop("the link drivers", namespace);
    loop.addTap(TAP, 0);
    loop.start(
        "link-drivers",
        new TapLoop.Schedule() {
          @Override
          public boolean accept(int tap, TapLoop.Frame frame, long now) {
            take(new Pointer(frame.address()).getByteBuffer(0, frame.size()), now);
            return false;
          }

          @Override
          public long advance(long now) {
            return retry(now);
          }
        },
        onFailure);
  }

  /**
   * The words of a rule that hand a frame over. Its source MAC is lost with it, so names the link.
   */
  static String report(Direction direction) {
    byte[] mac = ByteBuffer.allocate(6).put((byte) 2).putInt(2, direction.id()).array();
    return "ether saddr set "
        + HexFormat.ofDelimiter(":").formatHex(mac)
        + " dup to \""
        + TAP
        + "\" ";
  }

  public synchronized void listen(String node, int limit, Driver driver) {
    settings.put(node, new Setting(limit, driver));
  }

  synchronized void set(Direction direction, LinkState state) {
    Sender old = senders.get(direction.id());
    Retries retries = old == null ? new Retries(random) : old.retries();
    retries.setLossChance(
        state.status() == LinkState.Status.SILENTLY_BROKEN
            ? 1
            : direction.in(state).loss().value());
    senders.put(direction.id(), new Sender(direction.sender(), retries, direction.in(state)));
  }

  private synchronized void take(ByteBuffer frame, long now) {
    int direction = frame.order(ByteOrder.BIG_ENDIAN).getInt(8);
    Sender sender = senders.get(direction);
    // Nobody acknowledges a frame for a group, such as a beacon or LLDP.
    if (sender != null && (frame.get(0) & 1) == 0 && settings.containsKey(sender.port().node())) {
      Impairment values = sender.values();
      sender
          .retries()
          .lost(
              now,
              values.isRadio()
                  ? Airtime.onAirNanos(frame.limit(), values.phyRate().bitsPerSecond())
                  : 0);
      retrying.add(direction);
    }
  }

  private synchronized long retry(long now) {
    long next = Retries.NEVER;
    for (Iterator<Integer> each = retrying.iterator(); each.hasNext(); ) {
      Sender sender = requireNonNull(senders.get(each.next()));
      Setting setting = requireNonNull(settings.get(sender.port().node()));
      sender
          .retries()
          .advance(now, setting.limit())
          .ifPresent(first -> setting.driver().limitReached(sender.port().port(), first));
      next = Math.min(next, sender.retries().due());
      if (sender.retries().due() == Retries.NEVER) {
        each.remove();
      }
    }
    return next;
  }

  @Override
  public void close() {
    loop.close();
  }
}
