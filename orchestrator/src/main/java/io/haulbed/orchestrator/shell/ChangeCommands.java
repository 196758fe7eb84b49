package io.haulbed.orchestrator.shell;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.session.LinkWords;
import io.haulbed.orchestrator.session.Request;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that change a lab. */
@Command
record ChangeCommands(Context context) {
  @Command(
      name = "link",
      customSynopsis = "link (A B | NAME) (down [--silent] | up | set KEY=VALUE...)",
      description = {
        "Breaks, restores or impairs a link.",
        "`break` and `restore` mean the same as `down` and `up`. The keys are a scenario's, as in"
            + " `link s1 s2 set delay=5ms reverse.loss=10%%`."
      })
  void link(
      @Option(names = "--silent", description = "Keeps the carrier up.") boolean silent,
      @Parameters(arity = "2..*", paramLabel = "WORD", hidden = true) List<String> words) {
    change(LinkWords.request(words, silent));
  }

  @Command(name = "stop", description = "Stops a node, the `controller` or the `agents`.")
  void stop(@Parameters(paramLabel = "NODE") String node) {
    change(Request.of(Request.Kind.STOP, node));
  }

  @Command(name = "start", description = "Brings back what `stop` stopped.")
  void start(@Parameters(paramLabel = "NODE") String node) {
    change(Request.of(Request.Kind.START, node));
  }

  @Command(
      name = "radio",
      customSynopsis = "radio NODE (on | off) [channel=N]",
      description = "Switches a node's radios.")
  void radio(@Parameters(arity = "2..*", paramLabel = "WORD", hidden = true) List<String> words) {
    switchOnOrOff("radio", words);
  }

  @Command(
      name = "interferer",
      customSynopsis = "interferer NAME (on channel=N load=SHARE [near=A,B] | off)",
      description = "Adds or removes an outside user of a channel.")
  void interferer(
      @Parameters(arity = "2..*", paramLabel = "WORD", hidden = true) List<String> words) {
    switchOnOrOff("interferer", words);
  }

  @Command(name = "cpu-load", description = "Keeps a share of one core busy in a node.")
  void cpuLoad(
      @Parameters(paramLabel = "NODE") String node,
      @Parameters(paramLabel = "SHARE", description = "Such as 50%%. 0%% ends it.") String load) {
    change(Request.of(Request.Kind.EVENT, List.of("cpu-load", node), List.of("load=" + load)));
  }

  private void switchOnOrOff(String what, List<String> words) {
    if (!List.of("on", "off").contains(words.get(1))) {
      throw new InvalidInputException("after " + what + " " + words.get(0) + ", say on or off");
    }
    change(
        Request.of(
            Request.Kind.EVENT,
            List.of(what + "-" + words.get(1), words.get(0)),
            words.subList(2, words.size())));
  }

  private void change(Request request) {
    context.seat.say(context.ask(request).asText());
  }
}
