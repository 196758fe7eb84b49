package io.haulbed.controller.mode.softmow;

import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the parts of the tree listen: all at one address, on ports above the management plane's.
 */
record Addresses(InetSocketAddress management, Directory directory) {
  private static final int ZOOKEEPER_OFFSET = 3;

  InetSocketAddress zooKeeper() {
    return at(management.getPort() + ZOOKEEPER_OFFSET);
  }

  InetSocketAddress forSwitches(String region, int instance) {
    return at(WanLayout.openFlowPort(management.getPort(), directory.index(region), instance));
  }

  InetSocketAddress forChildren(String region, int instance) {
    return at(forSwitches(region, instance).getPort() + 1);
  }

  /** Those of both instances, if it has two. */
  List<InetSocketAddress> forChildren(String region) {
    return IntStream.range(0, directory.region(region).standby() ? 2 : 1)
        .mapToObj(instance -> forChildren(region, instance))
        .toList();
  }

  private InetSocketAddress at(int port) {
    return new InetSocketAddress(management.getAddress(), port);
  }
}
