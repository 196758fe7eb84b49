package io.haulbed.agent.simulation;

import io.haulbed.agent.hybrid.detector.ProbePath;
import io.haulbed.openflow.hybrid.Probe;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The way to the controller and back, with the same seeded loss in each direction. */
public final class ProbeChannel implements ProbePath {
  public final List<Long> sentAt = new ArrayList<>();
  public final List<byte[]> arrived = new ArrayList<>();
  public double loss;
  public boolean connected = true;
  public int copies = 1;
  public Duration roundTrip = Duration.ofMillis(2);

  private final Random random = new Random(7);
  private final VirtualTime time;

  public ProbeChannel(VirtualTime time) {
    this.time = time;
  }

  @Override
  public List<byte[]> takeArrived() {
    List<byte[]> taken = List.copyOf(arrived);
    arrived.clear();
    return taken;
  }

  @Override
  public void send(byte[] request) {
    sentAt.add(time.nanos());
    boolean arrives = random.nextDouble() >= loss;
    if (arrives && random.nextDouble() >= loss) {
      byte[] answer = Probe.read(request).orElseThrow().answer(connected).bytes();
      for (int copy = 0; copy < copies; copy++) {
        time.after(roundTrip, () -> arrived.add(answer));
      }
    }
  }
}
