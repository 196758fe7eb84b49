package io.haulbed.orchestrator.lab.wire;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.linux.BatchTool;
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

/**
 * Makes the links behave as a {@link LinkState} says, and reads each change back from the kernel.
 */
public final class Wire implements AutoCloseable {
  /** The wire's own devices never limit a frame's size; {@link Forwarding} does. */
  public static final int DEVICE_MTU = 65_000;

  private static final int TAP_QUEUE_FRAMES = 10_000;

  /** Up to this many devices are read back one by one; for more, one listing of all is cheaper. */
  private static final int FEW = 4;

  private final boolean netem;
  private final boolean modelsRadios;
  private final ControlPackets controlPackets;
  private final BatchTool ip;
  private final BatchTool tc;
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
      Consumer<LabException> onFailure) {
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
    return List.of(ip, tc, gauges.helper());
  }

  public WireGauges gauges() {
    return gauges;
  }

  /** Gives links new states, and returns the time at which all were in force. */
  public long apply(Map<PlannedLink, LinkState> states) {
    List<Forwarding> newRules = new ArrayList<>();
    List<Shaping> newShapes = new ArrayList<>();
    List<String> tcCommands = new ArrayList<>();
    StringBuilder transaction = new StringBuilder();
    states.forEach(
        (link, state) -> {
          for (Direction direction : Direction.of(link)) {
            Impairment values = direction.in(state);
            Shaping shape = new Shaping(direction.exit(), netem, values);
            Shaping oldShape = shaping.put(direction, shape);
            if (oldShape == null || !oldShape.change().equals(shape.change())) {
              tcCommands.addAll(oldShape == null ? shape.create() : shape.change());
              newShapes.add(shape);
            }
            if (direction.isRadio() && modelsRadios) {
              medium.set(direction, values);
            }
            boolean delayed = !netem && DelayModel.isNeededFor(values);
            if (delayed) {
              prepareDelay(direction, values);
            }
            lostFrames.ifPresent(lost -> lost.set(direction, state));
            Forwarding rules =
                Forwarding.of(direction, state, delayed, controlPackets, lostFrames.isPresent());
            Forwarding oldRules = forwarding.put(direction, rules);
            if (!rules.equals(oldRules)) {
              transaction
                  .append(oldRules == null ? Forwarding.entryChains(direction, modelsRadios) : "")
                  .append(rules.commands());
              newRules.add(rules);
            }
          }
        });
    tc.change(tcCommands);
    if (!newRules.isEmpty()) {
      nftables.run("add table " + Forwarding.TABLE + "\n" + transaction);
    }
    long applied = System.nanoTime();
    verifyShaping(newShapes);
    verifyRules(newRules);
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

  private void prepareDelay(Direction direction, Impairment values) {
    boolean isNew = !delayLine.carries(direction);
    delayLine.set(direction, values);
    if (isNew) {
      ip.change(List.of(tapUp(direction.delayTap())));
      nftables.run("add table " + Forwarding.TABLE + "\n" + Forwarding.returnChain(direction));
    }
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

  private void verifyShaping(List<Shaping> shapes) {
    Map<String, List<JsonNode>> byDevice = new HashMap<>();
    if (shapes.size() > FEW) {
      tc.query("qdisc show")
          .forEach(
              qdisc ->
                  byDevice
                      .computeIfAbsent(qdisc.path("dev").asText(), key -> new ArrayList<>())
                      .add(qdisc));
    }
    for (Shaping shape : shapes) {
      List<JsonNode> shown =
          byDevice.computeIfAbsent(
              shape.device(),
              device -> tc.query("qdisc show dev " + device).valueStream().toList());
      if (!shape.isShownBy(shown)) {
        throw new LabException(
            "the kernel did not keep `tc "
                + String.join("; ", shape.change())
                + "`; it shows "
                + shown);
      }
    }
  }

  private void verifyRules(List<Forwarding> changed) {
    String table = changed.size() > FEW ? nftables.run("list table " + Forwarding.TABLE) : "";
    for (Forwarding rules : changed) {
      String chain = rules.direction().lossPoint();
      String listing =
          table.isEmpty() ? nftables.run("list chain " + Forwarding.TABLE + " " + chain) : table;
      int start = Math.max(0, listing.indexOf("chain " + chain + " {"));
      List<String> shown =
          listing
              .substring(start, listing.indexOf('}', start))
              .lines()
              .skip(2)
              .map(String::strip)
              .filter(line -> !line.isEmpty())
              .toList();
      if (!shown.equals(rules.rules())) {
        throw new LabException(
            "the kernel did not keep the rules of "
                + rules.direction().describe()
                + ": "
                + shown
                + " in place of "
                + rules.rules());
      }
    }
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
