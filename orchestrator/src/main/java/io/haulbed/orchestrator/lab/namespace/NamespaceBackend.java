package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.wire.Wire;

/** Makes the namespaces and the devices with two batches of {@code ip} commands. */
public final class NamespaceBackend implements Backend {
  public static final String NAME = "namespace";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean sharesDaemons() {
    return true;
  }

  @Override
  public Network build(BuildSite site) {
    site.holder().ip(site.namespaces().stream().map(name -> "netns add " + name).toList());
    site.nameSharedNamespaces();
    site.holder()
        .ip(CableEnd.of(site.plan()).stream().map(end -> command(end, site.placement())).toList());
    return () -> {};
  }

  private static String command(CableEnd end, Placement placement) {
    return "link add name "
        + end.wireDevice()
        + " index "
        + end.wireIndex()
        + " mtu "
        + Wire.DEVICE_MTU
        + " netns "
        + Cabling.path(BuildSite.WIRE)
        + " type veth peer name "
        + placement.device(end.port())
        + " mtu "
        + end.mtu()
        + " netns "
        + Cabling.path(end.port().node());
  }
}
