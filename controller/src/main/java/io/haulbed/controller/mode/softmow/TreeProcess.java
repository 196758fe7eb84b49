package io.haulbed.controller.mode.softmow;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.controller.core.Program;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.http.HttpServer;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.softmow.protocol.TcpPeer;
import io.haulbed.controller.mode.softmow.protocol.TreeJson;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Timeouts;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One process of the tree. Its controllers have a thread each, and talk only over TCP.
 *
 * @param replica null for the process with the management plane, ZooKeeper, and the controllers
 *     that have no standby
 */
record TreeProcess(Directory directory, @Nullable Integer replica, int boot) implements Program {
  @Override
  public void run(InetSocketAddress address, DiscoveryTiming timing, Journal journal)
      throws IOException, InterruptedException {
    Addresses addresses = new Addresses(address, directory);
    List<WanLayout.Region> regions = directory.layout().regions();
    TreeJson.prepare();
    try (Endpoint endpoint = new Endpoint(Timeouts.DEFAULT)) {
      if (replica == null) {
        Management management = new Management(directory, endpoint, journal);
        endpoint.serve(address, channel -> TcpPeer.attach(channel, management));
        HttpServer.start(endpoint, address, new BearerApi(directory, management, journal));
        endpoint.after(Duration.ZERO, management::optimizePeriodically);
        if (regions.stream().anyMatch(WanLayout.Region::standby)) {
          ZooKeeperLedger.startServer(
              addresses.zooKeeper(), Files.createTempDirectory("zookeeper"));
        }
      }
      for (WanLayout.Region region : regions) {
        if (region.standby() == (replica != null)) {
          new Seat(region, addresses, timing, journal, boot).open(requireNonNullElse(replica, 0));
        }
      }
      journal.listening(address);
      endpoint.awaitClosed();
    }
  }
}
