package io.haulbed.orchestrator.lab.namespace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.wire.RadioMedium;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Stands in for each switch's Wi-Fi driver: a socket that answers with that node's own counters and
 * neighbours, as the node agent's radio interface reads them.
 */
final class RadioDrivers implements AutoCloseable {
  private final RadioMedium medium;
  private final Selector selector;
  private volatile boolean closed;

  RadioDrivers(Holder holder, Plan plan, RadioMedium medium) {
    this.medium = medium;
    selector = NodeSockets.listen(holder, plan.switches(), node -> socketOf(node, plan));
    Threads.start("radio-drivers", () -> NodeSockets.serve(selector, () -> closed, this::answer));
  }

  /** Where a switch's socket is in the lab, if it has a radio. */
  static Optional<Path> socketOf(PlannedSwitch node, Plan plan) {
    return plan.links().stream()
        .filter(link -> link.channel() != null && link.endpoints().contains(node.name()))
        .findAny()
        .map(any -> Holder.FOLDER.resolve("radio-" + Long.toHexString(node.datapathId())));
  }

  private void answer(SelectionKey key) {
    try (SocketChannel agent = ((ServerSocketChannel) key.channel()).accept()) {
      if (agent != null) {
        agent.write(UTF_8.encode(describe((String) key.attachment()).toString()));
      }
    } catch (IOException agentIsGone) {
      // It was stopped while it asked, and will ask again when it is back.
    }
  }

  private ObjectNode describe(String node) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode radios = json.putArray("radios");
    for (RadioMedium.Survey survey : medium.survey(node)) {
      ArrayNode stations =
          radios
              .addObject()
              .put("channel", survey.channel())
              .put("active_us", survey.activeNanos() / 1000)
              .put("busy_us", survey.busyNanos() / 1000)
              .putArray("stations");
      for (RadioMedium.Station station : survey.stations()) {
        stations
            .addObject()
            .put("port", station.port())
            .put("signal_dbm", station.signalDbm())
            .put("tx_phy_bps", station.txPhyRate().bitsPerSecond())
            .put("rx_phy_bps", station.rxPhyRate().bitsPerSecond());
      }
    }
    return json;
  }

  @Override
  public void close() {
    closed = true;
    selector.wakeup();
  }
}
