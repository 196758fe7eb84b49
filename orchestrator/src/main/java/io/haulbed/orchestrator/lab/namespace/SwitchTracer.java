package io.haulbed.orchestrator.lab.namespace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Asks one ovs-vswitchd where it would send a packet. This works under any controller, and sends
 * nothing.
 */
record SwitchTracer(Path folder, String bridge, String destinationMac) {
  private static final Pattern ONE_OUTPUT =
      Pattern.compile("(?m)^Datapath actions: (\\D.*,)?(\\d+)$");

  private static final Pattern PORT = Pattern.compile("(?m)^\\s+(?:eth|vi)[-\\d]+ (\\d+)/(\\d+):");
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * The one port that the flow's packets leave by; nothing if they are dropped, flooded or sent to
   * the controller.
   */
  Optional<SwitchNode.Exit> trace(TracedPacket arriving, int inputPort) {
    Path socket =
        folder.resolve(
            "ovs-vswitchd."
                + Proc.read(folder.resolve("ovs-vswitchd.pid").toString()).strip()
                + ".ctl");
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      TracedPacket packet = arriving;
      String trace =
          call(channel, "ofproto/trace", bridge, packet.fields(inputPort, destinationMac));
      if (packet.header() != null && trace.contains("pop_nsh")) {
        // The trace cannot see into the frame, so it is taken up again at the table after
        // decapsulation.
        packet = packet.decapsulated();
        trace =
            call(
                channel,
                "ofproto/trace-packet-out",
                bridge,
                packet.fields(inputPort, destinationMac),
                "resubmit(,1)");
      }
      Matcher output = ONE_OUTPUT.matcher(trace);
      if (!output.find()) {
        return Optional.empty();
      }
      TracedPacket changed = packet.after(output.group());
      // The datapath numbers its ports in its own way.
      return PORT.matcher(call(channel, "dpif/show"))
          .results()
          .filter(port -> port.group(2).equals(output.group(2)))
          .map(port -> new SwitchNode.Exit(Integer.parseInt(port.group(1)), changed))
          .findFirst();
    } catch (IOException switchIsStopped) {
      return Optional.empty();
    }
  }

  private String call(SocketChannel channel, String method, String... parameters)
      throws IOException {
    ObjectNode request = JSON.createObjectNode().put("id", 0).put("method", method);
    Stream.of(parameters).forEach(request.putArray("params")::add);
    channel.write(ByteBuffer.wrap(request.toString().getBytes(UTF_8)));
    JsonNode reply =
        JSON.reader()
            .without(JsonParser.Feature.AUTO_CLOSE_SOURCE)
            .readTree(Channels.newInputStream(channel));
    return reply.path("result").asText();
  }
}
