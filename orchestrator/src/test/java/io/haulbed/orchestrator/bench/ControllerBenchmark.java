package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * New flows set up per second, by Haulbed's controller and by os-ken's learning switch in turn.
 * Each sample has a fresh process, the same {@link LoadSwitch}es and the same warm-up.
 */
record ControllerBenchmark(Path scratch, Scoreboard board) {
  private static final int PAIRS = 5;
  private static final int SWITCHES = 16;
  private static final int WARM_UP_FLOWS = 10_000;

  /** A fast machine ends a sample early, before the switches run out of new flows. */
  private static final int MOST_FLOWS = 200_000;

  private static final int SECONDS = 2;
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final String LOOPBACK = "127.0.0.1";

  void run() throws IOException {
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    List<Double> ratios = new ArrayList<>();
    for (int pair = 0; pair < PAIRS; pair++) {
      ours.add(rate(ControllerBenchmark::haulbed));
      theirs.add(rate(ControllerBenchmark::osKen));
      ratios.add(ours.get(pair) / theirs.get(pair));
    }
    board.noteRate("packet-ins answered by Haulbed", "/s", ours);
    board.noteRate("packet-ins answered by os-ken", "/s", theirs);
    board.atLeast("Haulbed's rate over os-ken's", 5, "times", ratios);
  }

  /** With a journal on standard output, as in a lab. */
  private static List<String> haulbed(int port) {
    return Commands.join(
        Installation.program("controller"),
        List.of("--listen", LOOPBACK + ":" + port, "--journal", "/dev/stdout", "--mode", "sdn"));
  }

  private static List<String> osKen(int port) {
    return List.of(
        "env",
        "PYTHONDONTWRITEBYTECODE=1",
        "osken-manager",
        "--ofp-listen-host=" + LOOPBACK,
        "--ofp-tcp-listen-port=" + port,
        Installation.home().resolve("topologies/examples/os-ken/learning_switch.py").toString());
  }

  private double rate(IntFunction<List<String>> command) throws IOException {
    InetSocketAddress address = freeAddress();
    Path log = scratch.resolve("controller.log");
    Process controller =
        new ProcessBuilder(command.apply(address.getPort()))
            .redirectOutput(scratch.resolve("controller.jsonl").toFile())
            .redirectError(log.toFile())
            .start();
    List<SocketChannel> sockets = new ArrayList<>();
    try (Selector selector = Selector.open()) {
      if (!Waiting.until(PATIENCE, () -> Proc.listens(controller.pid(), address.getPort()))) {
        throw new IOException("the controller does not listen: " + Files.readString(log));
      }
      for (int dpid = 1; dpid <= SWITCHES; dpid++) {
        SocketChannel socket = SocketChannel.open(address);
        sockets.add(socket);
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        socket.register(selector, SelectionKey.OP_WRITE, new LoadSwitch(socket, dpid));
      }
      int warm = serve(selector, WARM_UP_FLOWS, PATIENCE.toSeconds());
      if (warm < WARM_UP_FLOWS) {
        throw new IOException("the controller answered only " + warm + " packet-ins");
      }
      long start = System.nanoTime();
      int answered = serve(selector, MOST_FLOWS, SECONDS) - warm;
      return answered / Usage.secondsSince(start);
    } finally {
      controller.destroy();
      if (!Waiting.completes(controller.onExit(), PATIENCE)) {
        controller.destroyForcibly();
      }
      for (SocketChannel socket : sockets) {
        socket.close();
      }
    }
  }

  /** Runs the switches until they have had enough answers or time, and returns their total. */
  private static int serve(Selector selector, int enough, long seconds) throws IOException {
    long start = System.nanoTime();
    int answered = 0;
    while (answered < enough && Usage.secondsSince(start) < seconds) {
      selector.select(10);
      for (SelectionKey key : selector.selectedKeys()) {
        boolean unwritten = ((LoadSwitch) key.attachment()).exchange();
        key.interestOps(SelectionKey.OP_READ | (unwritten ? SelectionKey.OP_WRITE : 0));
      }
      selector.selectedKeys().clear();
      answered =
          selector.keys().stream()
              .mapToInt(key -> ((LoadSwitch) key.attachment()).answered())
              .sum();
    }
    return answered;
  }

  private static InetSocketAddress freeAddress() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return (InetSocketAddress) probe.getLocalSocketAddress();
    }
  }
}
