package io.haulbed.orchestrator.shell;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.util.List;
import java.util.Optional;

/** A way into a running lab, which many sessions can share. */
public interface LabAccess extends AutoCloseable {
  String name();

  JsonNode ask(Request request);

  /**
   * Starts a command where the lab is, as the leader of a new session. The calling thread must then
   * await it.
   */
  Job start(List<String> command, Call.Streams streams);

  /** Whether the lab's files are a container's, and not this machine's. */
  boolean isContained();

  boolean isRunning();

  /** Leaves the lab as it is. */
  @Override
  void close();

  /** One of the caller's labs, here or in a container. */
  static Optional<LabAccess> find(String name) {
    return RunningLab.named(name).stream()
        .findFirst()
        .<LabAccess>map(lab -> new LocalAccess(new LabClient(lab)))
        .or(() -> ContainerLab.named(name).map(lab -> new ContainerAccess(lab, name)));
  }

  /** As {@link #find}, but says which labs there are if none has the name. */
  static LabAccess named(String name) {
    return find(name).orElseGet(() -> new LocalAccess(LabClient.named(name)));
  }

  /** A command that runs. */
  interface Job {
    /** Sends INT, HUP or KILL to every process of its session. */
    void signal(String name);

    void resize(int rows, int columns);

    /** Passes on its output until it ends. The status is 128 + N if signal N ended it. */
    int await();
  }
}
