package io.haulbed.orchestrator.shell;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.terminal.Terminal;

/** {@code NODE COMMAND...}: a line of shell script in a node. */
record NodeCommand(Context context) {
  /** A ping that a flow can stand for. */
  private static final Pattern PING =
      Pattern.compile("ping( +(-[cwW] *\\d+|-i *[\\d.]+|-[nq]|[\\w.][\\w.-]*))+");

  private static final Pattern OPTION = Pattern.compile(" -([cwWi]) *([\\d.]+)| -[nq]");

  private static final Pattern COUNT = Pattern.compile(" -c *(\\d{1,9})");

  int run(String node, String script) {
    if (script.isEmpty()) {
      throw new InvalidInputException(
          "a node needs a command, as in `" + (node.isEmpty() ? "exec h1" : node) + " ip addr`");
    }
    String log = "/run/" + node + ".out";
    boolean background = script.matches(".*[^&\\\\]&");
    // With a terminal or a pipe of ours, a background job would end with it or hold us up.
    List<String> command =
        context.programs.inNode(node, background ? "exec >>" + log + " 2>&1; " + script : script);
    Terminal terminal = context.seat.terminal();
    long began = System.nanoTime();
    AtomicBoolean typedCtrlC = new AtomicBoolean();
    int status =
        terminal == null || background
            ? context.run(command, context.seat.output())
            : Keyboard.lend(terminal, context.programs, command, typedCtrlC);
    if (background) {
      context.seat.say("its output goes to " + log + " in " + node);
    }
    report(node, script, began, typedCtrlC.get() || context.isInterrupted());
    return status;
  }

  private void report(String node, String script, long began, boolean cutShort) {
    Duration took = Duration.ofNanos(System.nanoTime() - began);
    String text = node + " " + script;
    List<String> hosts = context.nodes("host");
    if (PING.matcher(script).matches() && hosts.contains(node)) {
      String target = OPTION.matcher(script).replaceAll("").substring("ping".length()).strip();
      long intervalMs = intervalMs(script);
      if (hosts.contains(target)
          && !target.equals(node)
          && intervalMs >= 2
          && intervalMs <= 60_000) {
        Matcher count = COUNT.matcher(script);
        long probes =
            Math.min(
                took.toMillis() / intervalMs + 1,
                count.find() ? Long.parseLong(count.group(1)) : Long.MAX_VALUE);
        ObjectNode flow =
            TrafficCommands.flow("ping", node, target).put("interval", intervalMs + "ms");
        context.report(
            text,
            began,
            Duration.ofMillis(Math.max(100, probes * intervalMs)),
            List.of(flow),
            List.of());
        return;
      }
    }
    ObjectNode event = Json.MAPPER.createObjectNode().put("exec", node);
    if (cutShort) {
      String seconds = Double.toString(Math.max(1, took.toMillis()) / 1e3);
      List.of("timeout", "-s", "INT", seconds, "sh", "-c", script)
          .forEach(event.putArray("command")::add);
    } else {
      event.put("command", script);
    }
    context.report(text, began, took, List.of(), List.of(event));
  }

  private static long intervalMs(String ping) {
    Matcher interval = Pattern.compile(" -i *(\\d{0,5}\\.?\\d{1,5})\\b").matcher(ping);
    return interval.find() ? Math.round(Double.parseDouble(interval.group(1)) * 1000) : 1000;
  }
}
