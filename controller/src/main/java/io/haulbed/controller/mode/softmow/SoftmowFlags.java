package io.haulbed.controller.mode.softmow;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.controller.core.FlagChecks;
import io.haulbed.controller.core.Program;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of mode {@code softmow}. */
public final class SoftmowFlags {
  @Option(
      names = "--layout",
      paramLabel = "FILE",
      description = "softmow: the regions, ports and sites, as JSON.")
  private @Nullable Path layoutFile;

  @Option(
      names = "--replica",
      paramLabel = "N",
      description =
          "softmow: run instance 0 or 1 of the controllers that have a standby, and nothing else.")
  private @Nullable Integer replica;

  @Option(
      names = "--boot",
      paramLabel = "N",
      defaultValue = "0",
      description =
          "softmow: count up at each start, so that labels differ from the last master's.")
  private int boot;

  /** Throws {@link IllegalArgumentException} if a flag or the layout is wrong. */
  public Program program() {
    checkArgument(layoutFile != null, "mode softmow needs --layout");
    FlagChecks.range("--replica", requireNonNullElse(replica, 0), 0, 1);
    FlagChecks.range("--boot", boot, 0, 1_000_000);
    return new TreeProcess(LayoutFile.read(layoutFile), replica, boot);
  }
}
