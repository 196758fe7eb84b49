package io.haulbed.controller.switches;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Actions;
import java.util.List;
import java.util.Set;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModFlags;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

/** Builds the flow-mods that modes send. */
public final class Rules {
  /**
   * The top 16 bits of the cookie of every rule of a mode. They let a restarted controller tell its
   * own rules from those that a user added.
   */
  static final U64 OWNER = U64.of(0x4842L << 48);

  static final U64 OWNER_MASK = U64.of(0xffffL << 48);

  private Rules() {}

  /**
   * Adds a permanent rule to the controller's table, or replaces the one with the same priority and
   * match.
   *
   * @param tag the mode's own 32 bits of the cookie
   */
  public static OFFlowMod add(
      Pipeline pipeline, int tag, int priority, Match match, List<OFAction> actions) {
    return FACTORY
        .buildFlowAdd()
        .setCookie(cookie(tag))
        .setTableId(pipeline.table())
        .setPriority(priority)
        .setMatch(match)
        .setInstructions(actions.isEmpty() ? List.of() : applying(actions))
        .build();
  }

  public static OFFlowMod delete(Pipeline pipeline, int priority, Match match) {
    return FACTORY
        .buildFlowDeleteStrict()
        .setTableId(pipeline.table())
        .setPriority(priority)
        .setMatch(match)
        .setOutPort(OFPort.ANY)
        .setOutGroup(OFGroup.ANY)
        .build();
  }

  /** The same rule, which the switch removes and reports once it has been idle for so long. */
  public static OFFlowMod expiring(OFFlowMod rule, int idleSeconds) {
    return rule.createBuilder()
        .setIdleTimeout(idleSeconds)
        .setFlags(Set.of(OFFlowModFlags.SEND_FLOW_REM))
        .build();
  }

  /** The cookie that {@link #add} makes of a tag. */
  public static U64 cookie(int tag) {
    return OWNER.or(U64.of(Integer.toUnsignedLong(tag)));
  }

  public static int tagOf(U64 cookie) {
    return (int) cookie.getValue();
  }

  /**
   * Sends what no rule matches to the controller. The switch reports it if this rule is removed.
   */
  static OFFlowMod tableMiss(Pipeline pipeline) {
    return FACTORY
        .buildFlowAdd()
        .setTableId(pipeline.table())
        .setPriority(0)
        .setMatch(pipeline.sentUp())
        .setFlags(Set.of(OFFlowModFlags.SEND_FLOW_REM))
        .setInstructions(applying(List.of(Actions.output(OFPort.CONTROLLER))))
        .build();
  }

  private static List<OFInstruction> applying(List<OFAction> actions) {
    return List.of(FACTORY.instructions().applyActions(actions));
  }
}
