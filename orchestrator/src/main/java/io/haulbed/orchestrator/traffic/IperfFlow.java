package io.haulbed.orchestrator.traffic;

import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.scenario.FlowType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A TCP or UDP flow. iperf3 runs with no time limit and is ended by a signal: its own limit counts
 * whole seconds from a start that loss can delay.
 */
final class IperfFlow implements Flow {
  private static final long SOCKET_BUFFER_BYTES = 4 << 20;
  private static final int LARGEST_WRITE_BYTES = 128 << 10;
  private static final int DEFAULT_MSS = 1460;
  private static final int LARGEST_MSS_OPTION = 9 << 10;

  /** The server gives up after 120 s without data, unless told otherwise. */
  private static final Duration PATIENT_FROM = Duration.ofSeconds(100);

  /** When one end leaves, the other hears of it and follows within this time. */
  private static final Duration FOLLOWS_WITHIN = Duration.ofSeconds(1);

  private final Lab lab;
  private final PlannedFlow flow;
  private final FlowPrograms programs;
  private final FlowPrograms.Program server;
  private final FlowPrograms.Program client;

  IperfFlow(Lab lab, PlannedFlow flow, FlowPrograms programs) {
    this.lab = lab;
    this.flow = flow;
    this.programs = programs;
    server = programs.start("iperf3's receiver", flow.to(), "receiver.json", serverCommand());
    client = programs.hold("iperf3's sender", flow.from(), "sender.json", clientCommand());
    programs.await(server, "iperf3 to listen in " + flow.to().name(), this::isListening);
  }

  private boolean isListening() {
    return server.process().pid().stream().anyMatch(pid -> Proc.listens(pid, flow.serverPort()));
  }

  @Override
  public Measurement play(Clock clock) {
    Scheduling.makePrompt();
    if (!programs.awaitStart(clock, client, server)) {
      return Measurement.none(flow, "the run ended before this flow's start");
    }
    programs.release(client);
    clock.awaitTimeOrExit(flow.end(), client.process(), server.process());
    List<FlowPrograms.Program> quitters = stopBothEnds();
    Scheduling.makeOrdinary();
    IperfReport sender = report(client);
    IperfReport receiver = report(server);
    if (sender.sawServerLeave() && !quitters.contains(server)) {
      // The sender followed so quickly that its exit was heard of first.
      quitters.add(server);
    }
    // After a signal from anybody else, iperf3 prints a report that looks just as good.
    for (FlowPrograms.Program quitter : quitters) {
      if ((quitter.equals(client) ? sender : receiver).wasSignalled()) {
        throw programs.failure(
            quitter.title() + " was ended by a signal before the flow's end", quitter);
      }
    }
    try {
      return IperfFigures.of(flow, clock.reached(flow.end()).minus(flow.start()), sender, receiver);
    } catch (UnreadableOutput e) {
      if (!clock.reached(flow.end()).equals(flow.end())) {
        return Measurement.none(flow, "the run ended early, and " + e.getMessage());
      }
      throw programs.failure(String.valueOf(e.getMessage()), client);
    }
  }

  /** Returns those that had ended before they were told to. */
  private List<FlowPrograms.Program> stopBothEnds() {
    List<FlowPrograms.Program> quitters = new ArrayList<>(2);
    if (server.hasEnded()) {
      // A sender that is giving up must not be cut off while it says why.
      client.process().endsWithin(FOLLOWS_WITHIN);
    }
    // Otherwise the sender's goodbye would overtake its data and end the receiver.
    lab.closeSideChannel(flow);
    if (client.hasEnded()) {
      quitters.add(client);
    }
    client.process().signal(LabProcess.Signal.TERM);
    if (flow.type() == FlowType.UDP && quitters.isEmpty()) {
      // A datagram still on its way is not lost.
      server.process().endsWithin(programs.drain());
    }
    if (server.hasEnded()) {
      quitters.add(server);
    }
    server.process().signal(LabProcess.Signal.TERM);
    return quitters;
  }

  private IperfReport report(FlowPrograms.Program program) {
    try {
      return IperfReport.parse(programs.outputOf(program));
    } catch (UnreadableOutput e) {
      throw programs.failure(program.title() + " gave no figures: " + e.getMessage(), program);
    }
  }

  private List<String> serverCommand() {
    List<String> command = common();
    command.addAll(List.of("--server", "--one-off"));
    if (flow.length().compareTo(PATIENT_FROM) > 0) {
      command.addAll(List.of("--rcv-timeout", Long.toString(Duration.ofDays(1).toMillis())));
    }
    return command;
  }

  private List<String> clientCommand() {
    List<String> command = common();
    command.addAll(
        List.of(
            "--client",
            flow.targetIp(),
            "--cport",
            Integer.toString(flow.dataPort()),
            "--time",
            "0"));
    command.addAll(
        List.of(
            "--bitrate",
            flow.rate().isLimited() ? Long.toString(flow.rate().bitsPerSecond()) : "0"));
    if (flow.type() == FlowType.UDP) {
      command.addAll(
          List.of(
              "--udp",
              "--length",
              Integer.toString(flow.size()),
              "--window",
              Long.toString(socketBuffer())));
    } else {
      command.addAll(
          List.of("--congestion", flow.congestion(), "--length", Long.toString(writeSize())));
      if (flow.peak().isLimited()) {
        command.addAll(List.of("--fq-rate", Long.toString(flow.peak().bitsPerSecond())));
      }
      if (flow.size() != DEFAULT_MSS) {
        command.addAll(
            List.of("--set-mss", Integer.toString(Math.min(LARGEST_MSS_OPTION, flow.size()))));
      }
    }
    return command;
  }

  private List<String> common() {
    String seconds = Double.toString(flow.interval().toMillis() / 1000.0);
    return new ArrayList<>(
        List.of(
            "iperf3",
            "-4",
            "--json",
            "--port",
            Integer.toString(flow.serverPort()),
            "--interval",
            seconds));
  }

  /** iperf3 paces whole writes, so a write of 2 ms' worth keeps a limited flow smooth. */
  private long writeSize() {
    long segment = flow.size() - 12L;
    long smooth = Math.max(1, flow.rate().bitsPerSecond() / 8 / 500 / segment);
    long inBursts = lab.plan().offload().segmentsPerWrite(flow);
    return Math.min(LARGEST_WRITE_BYTES, (inBursts > 0 ? inBursts : smooth) * segment);
  }

  /** iperf3 fails if it gets less than it asks for. */
  private static long socketBuffer() {
    return Stream.of("net.core.rmem_max", "net.core.wmem_max")
        .mapToLong(name -> Proc.setting(name).orElse(212_992))
        .reduce(SOCKET_BUFFER_BYTES, Math::min);
  }
}
