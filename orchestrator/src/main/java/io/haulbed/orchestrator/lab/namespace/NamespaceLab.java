package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.Mechanisms;
import io.haulbed.orchestrator.lab.MobileNetwork;
import io.haulbed.orchestrator.lab.NodeReport;
import io.haulbed.orchestrator.lab.RadioControls;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.machine.KernelFeature;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.lab.wire.Wire;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Ratio;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A lab of network namespaces, in which every switch has daemons of its own. */
public final class NamespaceLab implements Lab {
  private final LabRequest request;
  private final Plan plan;
  private final Holder holder;
  private final Mechanisms mechanisms;
  private final Supervisor supervisor;
  private final BuildSite site;
  private final ControlPlane controlPlane;
  private final ControllerLink controllerLink;
  private final Applications applications;
  private final LabParts parts;
  private final SideChannels sideChannels = new SideChannels();
  private @Nullable Wire wire;
  private @Nullable Links links;
  private @Nullable Gauges gauges;

  /** Builds a lab and returns once it forwards traffic with all its impairments in place. */
  public static Lab build(LabRequest request) {
    Holder holder = new Holder(request.name(), request.command());
    NamespaceLab lab = null;
    try {
      lab = new NamespaceLab(request, holder);
      lab.assemble();
      return lab;
    } catch (RuntimeException e) {
      // A daemon's death explains more than the step that then went wrong.
      RuntimeException cause = lab != null && lab.failure().isDone() ? lab.failure().join() : e;
      if (lab == null) {
        holder.close();
      } else {
        lab.close();
      }
      throw cause;
    }
  }

  private NamespaceLab(LabRequest request, Holder holder) {
    this.request = request;
    this.holder = holder;
    plan = request.plan();
    if (RunningLab.named(request.name()).size() > 1) {
      throw new LabException("another lab named " + request.name() + " started at the same moment");
    }
    Path logs =
        request.logs() == null ? holder.outside(Holder.FOLDER.resolve("logs")) : request.logs();
    if (!logs.toFile().isDirectory() && !logs.toFile().mkdir()) {
      throw new LabException("cannot create " + logs);
    }
    mechanisms = KernelFeature.choose(holder.network());
    supervisor = new Supervisor(holder, logs, request.cancelled());
    site =
        new BuildSite(
            holder,
            supervisor,
            plan,
            mechanisms,
            new Placement(plan, request.backend().sharesDaemons()));
    controlPlane = new ControlPlane(site, request.backend(), request.progress());
    applications = new Applications(holder);
    parts = new LabParts(holder, plan);
    controllerLink = new ControllerLink(site);
  }

  private void assemble() {
    request
        .progress()
        .accept(
            "building "
                + plan.switches().size()
                + " switches, "
                + plan.hosts().size()
                + " hosts and "
                + plan.links().size()
                + " links ("
                + (backend().equals(NamespaceBackend.NAME) ? "" : backend() + ", ")
                + mechanisms.datapath()
                + " datapath, "
                + mechanisms.impairment()
                + (plan.offload().isOn() ? ", TCP offload" : "")
                + ")");
    Cabling cabling = new Cabling(site);
    cabling.buildControlNamespace();
    NodeEntry.publishNames(site);
    parts.provision(supervisor);
    controlPlane.startController();

    Backend.Network network = request.backend().build(site);
    cabling.configure();
    Bursts bursts = new Bursts(holder, plan, site.placement());
    bursts.configure();
    supervisor.check();
    wire =
        new Wire(
            holder.network(BuildSite.WIRE),
            plan,
            mechanisms.netem(),
            modelsRadios(),
            bursts::crosses,
            supervisor::fail);
    wire.helpers().forEach(supervisor::watch);
    links = new Links(site, wire, bursts, controlPlane.nodes());
    links.connect();
    parts.open(wire, modelsRadios(), supervisor, controlPlane::note);
    gauges = new NamespaceGauges(holder, plan, wire.gauges(), links, controlPlane, parts);
    sideChannels.build(holder, plan.flows());
    applications.install(plan, request.images());
    controlPlane.startNodes(network);
    request
        .progress()
        .accept("waiting for the network to forward (mode " + plan.control().mode() + ")");
    controlPlane.awaitForwarding();
    parts.operator().ifPresent(SliceOperator::awaitTunnels);
    parts.attachSubscribers(supervisor, request.progress());
    links.applyPlannedValues();
    controllerLink.applyPlannedLoss();
    controllerLink.applyPlannedDelay(supervisor::fail);
    controlPlane.beginProbing();
    applications.start(supervisor, request.progress());
    supervisor.check();
  }

  @Override
  public String name() {
    return request.name();
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public String backend() {
    return request.backend().name();
  }

  @Override
  public boolean modelsRadios() {
    return request.backend().modelsRadios();
  }

  @Override
  public Mechanisms mechanisms() {
    return mechanisms;
  }

  @Override
  public Path privateFolder() {
    return holder.outside(Holder.FOLDER);
  }

  @Override
  public Path logFolder() {
    return supervisor.logs();
  }

  @Override
  public LabProcess start(String node, List<String> command, Path output, Path errors) {
    return new EnteredProcess(
        enter(node, plan.folder(), List.of()), command, Map.of(), output, errors);
  }

  @Override
  public List<String> entryCommand(String node, Path workingFolder) {
    return Commands.join(Rootless.entry(), enter(node, workingFolder, NodeEntry.REAPER));
  }

  private List<String> enter(String node, Path workingFolder, List<String> parent) {
    SwitchNode daemons = controlPlane.nodes().get(node);
    return NodeEntry.command(
        holder, node, daemons == null ? Map.of() : daemons.environment(), workingFolder, parent);
  }

  @Override
  public String device(Endpoint port) {
    return site.placement().device(port);
  }

  @Override
  public void endBursts(PlannedLink link) {
    links().endBursts(link);
  }

  @Override
  public List<String> imageEntry(String node) {
    return applications.entry(node);
  }

  @Override
  public long breakLinks(List<PlannedLink> broken, boolean silent) {
    return links()
        .setStatus(broken, silent ? LinkState.Status.SILENTLY_BROKEN : LinkState.Status.BROKEN);
  }

  @Override
  public long restoreLinks(List<PlannedLink> restored) {
    return links().setStatus(restored, LinkState.Status.UP);
  }

  @Override
  public long impair(List<Action.Change> changes) {
    if (!modelsRadios() && changes.stream().anyMatch(each -> each.change().hasRadioValues())) {
      throw new InvalidInputException("backend " + backend() + " cannot set phy-rate or signal");
    }
    return links().impair(changes);
  }

  @Override
  public long impairController(Ratio loss) {
    return controllerLink.setLoss(loss);
  }

  @Override
  public LinkState state(PlannedLink link) {
    return links().state(link);
  }

  @Override
  public boolean hasCarrier(PlannedLink link) {
    return links().hasCarrier(link);
  }

  @Override
  public long stopNode(String name) {
    controlPlane.stop(name);
    return links().setStopped(name, true);
  }

  @Override
  public long startNode(String name) {
    controlPlane.start(name);
    return links().setStopped(name, false);
  }

  @Override
  public long migrate(Action.Migrate move) {
    return parts.operator().orElseThrow().migrate(move, links(), controlPlane::note);
  }

  @Override
  public void closeSideChannel(PlannedFlow flow) {
    sideChannels.close(flow);
  }

  @Override
  public Gauges gauges() {
    return requireNonNull(gauges);
  }

  @Override
  public List<Detection> detections(int known) {
    return controlPlane.detections(known).stream().map(links().deadTimes()::judge).toList();
  }

  @Override
  public List<NodeReport> reports() {
    return controlPlane.reports();
  }

  @Override
  public RadioControls radios() {
    return links();
  }

  @Override
  public Optional<MobileNetwork> mobileNetwork() {
    return plan.sessions().isEmpty() ? Optional.empty() : Optional.of(parts);
  }

  @Override
  public void watch(LabProcess process, String title) {
    supervisor.watchForSuspension(process, title);
  }

  @Override
  public List<String> checkUp() {
    return supervisor.checkUp();
  }

  @Override
  public CompletableFuture<LabException> failure() {
    return supervisor.failure();
  }

  @Override
  public CompletableFuture<?> removal() {
    return holder.exit();
  }

  @Override
  public void close() {
    supervisor.expectExits();
    holder.close();
    sideChannels.close();
    controllerLink.close();
    controlPlane.close();
    parts.close();
    if (wire != null) {
      wire.close();
    }
  }

  private Links links() {
    return requireNonNull(links);
  }
}
