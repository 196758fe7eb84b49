package io.haulbed.controller.mode.xhaul;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.tunnels.Capacity;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mode's settings. */
public final class XhaulFlags {
  @Option(
      names = "--slices",
      paramLabel = "FILE",
      description =
          "xhaul: the nodes' areas and the tenants' entities, as JSON. Changes are written back.")
  @Nullable Path slices;

  /** Checks the flags, and returns what builds the mode. */
  public Function<Network, Mode> factory() {
    if (slices == null) {
      throw new IllegalArgumentException("mode xhaul needs --slices FILE");
    }
    ProvisioningFile file = new ProvisioningFile(slices);
    Provisioning provisioning = file.read();
    checkArgument(
        provisioning.areas().size() <= Capacity.AREAS,
        "slice IDs can number %s areas",
        Capacity.AREAS);
    // An area that cannot be planned is refused now, and not once the switches have connected.
    var unused = AreaController.of(provisioning);
    return network -> new XhaulMode(network, provisioning, file);
  }
}
