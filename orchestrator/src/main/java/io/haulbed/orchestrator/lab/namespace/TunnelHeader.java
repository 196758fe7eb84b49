package io.haulbed.orchestrator.lab.namespace;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The MAC-in-MAC header of a traced packet.
 *
 * @param segment the tag inside it
 * @param fields in Open vSwitch's flow syntax
 */
record TunnelHeader(int segment, Map<String, String> fields) {
  private static final Pattern SEGMENT =
      Pattern.compile("push_vlan\\(vid=(\\d+),[^)]*\\),push_nsh");
  private static final Map<String, Pattern> CHANGES =
      Map.of(
          "dl_dst", Pattern.compile("dst=([0-9a-f:]{17})"),
          "dl_vlan", Pattern.compile("vid=(\\d+)"),
          "nsh_spi", Pattern.compile("spi=(\\w+)"),
          "nsh_si", Pattern.compile("\\bsi=(\\w+)"),
          "nsh_c1", Pattern.compile("c1=(\\w+)"));

  /** What datapath actions make of a packet's header; null if it has none before or after. */
  static @Nullable TunnelHeader after(@Nullable TunnelHeader before, String actions) {
    Matcher pushed = SEGMENT.matcher(actions);
    TunnelHeader start =
        pushed.find() ? new TunnelHeader(Integer.parseInt(pushed.group(1)), Map.of()) : before;
    if (start == null) {
      return null;
    }
    Map<String, String> fields = new TreeMap<>(start.fields());
    CHANGES.forEach(
        (field, change) ->
            change.matcher(actions).results().forEach(found -> fields.put(field, found.group(1))));
    return new TunnelHeader(start.segment(), fields);
  }

  String flow(int inputPort) {
    return "in_port="
        + inputPort
        + ",dl_type=0x894f,nsh_mdtype=1,nsh_np=3"
        + fields.entrySet().stream()
            .map(field -> "," + field.getKey() + "=" + field.getValue())
            .collect(Collectors.joining());
  }
}
