package io.haulbed.orchestrator.shell;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.util.List;

/** A lab on this machine. */
record LocalAccess(LabClient client) implements LabAccess {
  @Override
  public String name() {
    return client.lab().name();
  }

  @Override
  public JsonNode ask(Request request) {
    return client.ask(request);
  }

  @Override
  public Job start(List<String> command, Call.Streams streams) {
    return new LocalJob(command, streams);
  }

  @Override
  public boolean isContained() {
    return false;
  }

  @Override
  public boolean isRunning() {
    return Proc.isRunning(client.lab().pid());
  }

  @Override
  public void close() {}
}
