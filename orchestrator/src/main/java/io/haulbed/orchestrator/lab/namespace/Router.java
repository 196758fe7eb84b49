package io.haulbed.orchestrator.lab.namespace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.BatchTool;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.machine.Tool;
import io.haulbed.orchestrator.plan.Endpoint;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One node's IP engine: the kernel, with FRR's zebra and ospfd. */
final class Router implements AutoCloseable {
  private static final Duration START_LIMIT = Duration.ofSeconds(60);

  /**
   * Each daemon sees its node's folder where FRR keeps sockets and scratch files, so no two routers
   * meet.
   */
  private static final String PRIVATE_FOLDERS =
      "mount --bind \"$0\" /run/frr && mount --bind \"$0\" /var/tmp && exec \"$@\"";

  private final Holder holder;
  private final Supervisor supervisor;
  private final RouterSetup setup;
  private final NetworkNamespace network;
  private final List<LabProcess> daemons = new CopyOnWriteArrayList<>();
  private CompletableFuture<?> started = CompletableFuture.completedFuture(true);
  private volatile @Nullable BatchTool ip;

  Router(Holder holder, Supervisor supervisor, RouterSetup setup) {
    this.holder = holder;
    this.supervisor = supervisor;
    this.setup = setup;
    network = holder.network(setup.node().name());
  }

  /** Outside the lab's private folder, because FRR drops root. */
  Path folder() {
    return Path.of("/run/routers", Long.toHexString(setup.node().datapathId()));
  }

  List<String> advertised() {
    return setup.advertised();
  }

  /** The node's devices must exist. */
  void configureKernel() {
    setup.kernelSettings().forEach(network::setIfPresent);
    network.ip(setup.ipCommands());
  }

  void launch() {
    try {
      Files.createDirectories(holder.outside(Path.of("/run/frr")));
      Path folder = Files.createDirectories(holder.outside(folder()));
      UserPrincipal frr =
          folder
              .getFileSystem()
              .getUserPrincipalLookupService()
              .lookupPrincipalByName(FrrAccount.user());
      Map<String, String> files =
          Map.of("zebra.conf", "", "vtysh.conf", "", "ospfd.conf", setup.ospfConfiguration());
      for (Map.Entry<String, String> file : files.entrySet()) {
        Files.setOwner(Files.writeString(folder.resolve(file.getKey()), file.getValue()), frr);
      }
      Files.writeString(folder.resolve(FrrAccount.GROUPS_FILE), FrrAccount.GROUPS);
      Files.setOwner(folder, frr);
    } catch (IOException e) {
      throw new LabException(
          "cannot write the configuration of router " + setup.node().name() + ": " + e, e);
    }
    startDaemons();
  }

  /**
   * What this router still lacks: adjacencies, a finished calculation, or kernel routes to these
   * addresses.
   */
  Optional<String> notConverged(Collection<String> addresses) {
    String name = setup.node().name();
    long adjacent =
        Pattern.compile(" Full/").matcher(ask("show ip ospf neighbor")).results().count();
    int expected = setup.ports().trunks().size() - setup.ports().outOfRange().size();
    if (adjacent < expected) {
      return Optional.of(
          name + " to have " + expected + " OSPF neighbours (it has " + adjacent + ")");
    }
    Set<String> missing = new LinkedHashSet<>(addresses);
    advertised().forEach(missing::remove);
    network
        .read("route")
        .lines()
        .skip(1)
        .map(line -> dotted(line.split("\t", 3)[1]))
        .forEach(missing::remove);
    if (!missing.isEmpty()) {
      return Optional.of("a route in " + name + " to " + missing.iterator().next());
    }
    return ask("show ip ospf").contains("SPF timer is inactive")
        ? Optional.empty()
        : Optional.of(name + " to finish calculating routes");
  }

  /** Spares the first {@link #outputPort} the start of a process. */
  void prepareToAnswer() {
    ip = ip == null ? startHelper() : ip;
  }

  /** The port by which the kernel forwards a flow. */
  Optional<Integer> outputPort(TracedPacket packet, Endpoint entry) {
    prepareToAnswer();
    BatchTool tool = requireNonNull(ip);
    try {
      String device =
          tool.query(
                  "route get "
                      + packet.to().ip()
                      + " from "
                      + packet.from().ip()
                      + " iif "
                      + setup.device(entry))
              .path(0)
              .path("dev")
              .asText();
      return setup.ports().all().stream()
          .filter(port -> setup.device(port).equals(device))
          .map(Endpoint::port)
          .findFirst();
    } catch (LabException noRoute) {
      ip = null;
      return Optional.empty();
    }
  }

  void stop() {
    Threads.join(started);
    daemons.forEach(supervisor::stop);
  }

  /** Starts the stopped daemons, without waiting for them. */
  void restart() {
    started =
        Threads.supply(
            "restart-router",
            () -> {
              try {
                daemons.forEach(daemon -> daemon.endsWithin(START_LIMIT));
                daemons.clear();
                startDaemons();
              } catch (LabException e) {
                supervisor.fail(e);
              }
              return true;
            });
  }

  @Override
  public void close() {
    Optional.ofNullable(ip).ifPresent(BatchTool::close);
  }

  private BatchTool startHelper() {
    BatchTool helper = BatchTool.ip(network);
    supervisor.watch(helper);
    return helper;
  }

  private void startDaemons() {
    File socket = holder.outside(folder().resolve("zserv.api")).toFile();
    var unused = socket.delete();
    start(Tool.ZEBRA);
    // ospfd would wait before it tried again.
    supervisor.await(START_LIMIT, "zebra of " + setup.node().name(), socket::exists);
    start(Tool.OSPFD);
  }

  private void start(Tool daemon) {
    String log = setup.node().name() + "." + daemon.program() + ".log";
    List<String> command =
        new ArrayList<>(
            List.of("unshare", "--mount", "sh", "-c", PRIVATE_FOLDERS, folder().toString()));
    command.addAll(FrrAccount.command(daemon.locate().orElseThrow().toString()));
    command.addAll(
        List.of(
            "--config_file",
            folder().resolve(daemon.program() + ".conf").toString(),
            "--vty_port",
            "0",
            "--log",
            "stdout",
            "--log-level",
            "informational"));
    daemons.add(
        supervisor.start(
            new Supervisor.Daemon(
                daemon.program() + " of " + setup.node().name(),
                network,
                folder(),
                command,
                Map.of(),
                log,
                log)));
  }

  /** Runs a command on ospfd's own socket, which costs far less than starting vtysh. */
  private String ask(String command) {
    try (SocketChannel channel =
        SocketChannel.open(
            UnixDomainSocketAddress.of(holder.outside(folder().resolve("ospfd.vty"))))) {
      channel.write(ByteBuffer.wrap((command + "\0").getBytes(UTF_8)));
      InputStream input = new BufferedInputStream(Channels.newInputStream(channel));
      ByteArrayOutputStream answer = new ByteArrayOutputStream();
      for (int next = input.read(); next > 0; next = input.read()) {
        answer.write(next);
      }
      // Two more zeros and a status follow; closing before they are read would be logged as an
      // error.
      input.skipNBytes(3);
      return answer.toString(UTF_8);
    } catch (IOException notListeningYet) {
      return "";
    }
  }

  /** /proc/net/route prints an address as one hexadecimal number in the machine's byte order. */
  private static String dotted(String hex) {
    byte[] bytes =
        ByteBuffer.allocate(4)
            .order(ByteOrder.nativeOrder())
            .putInt(Integer.parseUnsignedInt(hex, 16))
            .array();
    return IntStream.range(0, 4)
        .mapToObj(i -> Integer.toString(Byte.toUnsignedInt(bytes[i])))
        .collect(Collectors.joining("."));
  }
}
