package io.haulbed.orchestrator.lab.wire;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.linux.BatchTool;
import io.haulbed.orchestrator.lab.linux.Checksums;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Nftables;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Agents;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Makes the links behave as a {@link LinkState} says, and reads each change back from the kernel.
 */
public final class Wire implements AutoCloseable {
  /** The wire's own devices never limit a frame's size; {@link Forwarding} does. */
  public static final int DEVICE_MTU = 65_000;

  private static final int TAP_QUEUE_FRAMES = 10_000;

  private final boolean netem;
  private final boolean modelsRadios;
  private final Predicate<PlannedLink> carriesBursts;
  private final Forwarding.Load burstLoad;
  private final ControlPackets controlPackets;
  private final BatchTool ip;
  private final BatchTool tc;

  private final BatchTool listingTc;
  private final ReadBack readBack;
  private final Nftables nftables;
  private final DelayLine delayLine;
  private final RadioMedium medium;
  private final Optional<LostFrames> lostFrames;
  private final WireGauges gauges;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Map<Direction, Forwarding> forwarding = new HashMap<>();
  private final Map<Direction, Shaping> shaping = new HashMap<>();

  /**
   * Takes charge of a namespace whose devices exist. They forward once {@link #apply} has named
   * them.
   *
   * @param modelsRadios false if each radio link has a {@link Direction#tunnel} there
   */
  public Wire(
      NetworkNamespace namespace,
      Plan plan,
      boolean netem,
      boolean modelsRadios,
      Predicate<PlannedLink> carriesBursts,
      Consumer<LabException> onFailure) {
    this.carriesBursts = carriesBursts;
    burstLoad =
        plan.offload().withControlLoss()
            ? Forwarding.Load.BURSTS_AND_CONTROL
            : Forwarding.Load.BURSTS;
    this.netem = netem;
    this.modelsRadios = modelsRadios;
    controlPackets = new ControlPackets(plan);
    try {
      ip = BatchTool.ip(namespace).prompt();
      closers.push(ip::close);
      tc = BatchTool.tc(namespace).prompt();
      closers.push(tc::close);
      nftables = new Nftables(namespace);
      closers.push(nftables::close);
      listingTc = BatchTool.tc(namespace).prompt();
      closers.push(listingTc::close);
      readBack = new ReadBack(tc, listingTc, nftables);
      delayLine = new DelayLine(namespace, plan.seed(), onFailure);
      closers.push(delayLine::close);
      medium =
          new RadioMedium(
              namespace, modelsRadios ? plan.links() : List.of(), plan.radios(), onFailure);
      closers.push(medium::close);
      gauges = new WireGauges(namespace, plan, nftables, delayLine, medium);
      closers.push(gauges::close);
      ip.change(
          plan.links().stream()
              .flatMap(link -> Direction.of(link).stream())
              .filter(Direction::isRadio)
              .map(direction -> tapUp(direction.radioTap()))
              .toList());
      openPlannedDelays(plan);
      if (plan.offload().withControlLoss()) {
        addCutters(
            namespace,
            plan.links().stream()
                .filter(carriesBursts)
                .flatMap(link -> Direction.of(link).stream())
                .toList());
      }
      lostFrames =
          plan.control().agentsAreTold(Agents.Input.RETRIES)
              ? Optional.of(new LostFrames(namespace, plan.seed(), onFailure))
              : Optional.empty();
      lostFrames.ifPresent(lost -> closers.push(lost::close));
      lostFrames.ifPresent(any -> ip.change(List.of(tapUp(LostFrames.TAP))));
      plan.control().mobileCore().ifPresent(any -> TeidMarks.install(nftables, plan));
    } catch (RuntimeException e) {
      // The helpers and threads are outside the lab, and would keep its namespace for a whole
      // campaign.
      close();
      throw e;
    }
  }

  /** Present if the agents want to hear of the retry limit. */
  public Optional<LostFrames> lostFrames() {
    return lostFrames;
  }

  public RadioMedium medium() {
    return medium;
  }

  /** The processes that it keeps running. */
  public List<BatchTool> helpers() {
    return List.of(ip, tc, listingTc, gauges.helper());
  }

  public WireGauges gauges() {
    return gauges;
  }

  /** Gives links new states, and returns the time at which all were in force. */
  public long apply(Map<PlannedLink, LinkState> states) {
    List<Forwarding> newRules = new ArrayList<>();
    List<Shaping> newShapes = new ArrayList<>();
    List<String> tcCommands = new ArrayList<>();
    List<String> newTaps = new ArrayList<>();
    StringBuilder transaction = new StringBuilder();
    states.forEach(
        (link, state) -> {
          for (Direction direction : Direction.of(link)) {
            Impairment values = direction.in(state);
            boolean bursts = carriesBursts.test(link);
            Shaping shape = new Shaping(direction.exit(), netem, bursts, values);
            Shaping oldShape = shaping.put(direction, shape);
            if (tcCommands.addAll(oldShape == null ? shape.create() : shape.changeFrom(oldShape))) {
              newShapes.add(shape);
            }
            if (direction.isRadio() && modelsRadios) {
              medium.set(direction, values);
            }
            boolean delayed = delay(direction, values, newTaps, transaction);
            lostFrames.ifPresent(lost -> lost.set(direction, state));
            Forwarding.Load load = bursts ? burstLoad : Forwarding.Load.FRAMES;
            Forwarding rules =
                Forwarding.of(
                    direction, state, load, delayed, controlPackets, lostFrames.isPresent());
            Forwarding oldRules = forwarding.put(direction, rules);
            if (!rules.equals(oldRules)) {
              transaction
                  .append(
                      oldRules == null ? Forwarding.entryChains(direction, load, modelsRadios) : "")
                  .append(rules.commands());
              newRules.add(rules);
            }
          }
        });
    ip.change(newTaps);
    tc.change(tcCommands);
    if (!transaction.isEmpty()) {
      nftables.run("add table " + Forwarding.TABLE + "\n" + transaction);
    }
    long applied = System.nanoTime();
    readBack.verifyShaping(newShapes);
    readBack.verifyRules(newRules);
    return applied;
  }

  /** Raises or drops the carrier that both ends of each link see. */
  public long setCarrier(List<PlannedLink> links, boolean up) {
    List<Direction> directions =
        links.stream().flatMap(link -> Direction.of(link).stream()).toList();
    ip.change(
        directions.stream()
            .map(each -> "link set dev " + each.entry() + (up ? " up" : " down"))
            .toList());
    long applied = System.nanoTime();
    medium.setInReach(directions, up);
    return applied;
  }

  /** Every switch daemon wakes for each new device here, so these come before the daemons. */
  private void openPlannedDelays(Plan plan) {
    List<String> taps = new ArrayList<>();
    StringBuilder chains = new StringBuilder("add table " + Forwarding.TABLE + "\n");
    for (PlannedLink link : plan.links()) {
      for (Direction direction : Direction.of(link)) {
        delay(direction, direction.forward() ? link.forward() : link.reverse(), taps, chains);
      }
    }
    ip.change(taps);
    nftables.run(chains.toString());
  }

  /** Says whether these values need the delay line, and adds the commands that lead there. */
  private boolean delay(
      Direction direction, Impairment values, List<String> ipCommands, StringBuilder transaction) {
    if (netem || !DelayModel.isNeededFor(values)) {
      return false;
    }
    if (!delayLine.carries(direction)) {
      ipCommands.add(tapUp(direction.delayTap()));
      transaction.append(Forwarding.returnChain(direction));
    }
    delayLine.set(direction, values);
    return true;
  }

  private void addCutters(NetworkNamespace namespace, List<Direction> directions) {
    ip.change(
        directions.stream()
            .flatMap(
                each ->
                    Stream.of(
                        "link add name "
                            + each.cutter()
                            + " up type veth peer name "
                            + each.cutterExit(),
                        "link set dev " + each.cutterExit() + " up"))
            .toList());
    directions.forEach(each -> Checksums.stopOffloading(namespace, each.cutter()));
  }

  private static String tapUp(String device) {
    return "link set dev "
        + device
        + " mtu "
        + DEVICE_MTU
        + " txqueuelen "
        + TAP_QUEUE_FRAMES
        + " up";
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
