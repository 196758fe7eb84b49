package io.haulbed.openflow.slices;

import static io.haulbed.openflow.Messages.FACTORY;

import java.util.List;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/**
 * A node's flow tables. The local agent keeps the first four (section III-A), and the controller
 * the rest.
 */
public final class Tables {
  public static final TableId DECAPSULATION = TableId.of(0);
  public static final TableId CLASSIFICATION = TableId.of(1);
  public static final TableId FORWARDING = TableId.of(2);
  public static final TableId ENCAPSULATION = TableId.of(3);
  public static final TableId TUNNELS = TableId.of(4);
  public static final TableId NEXT_TUNNEL = TableId.of(5);
  public static final TableId SLICE_TRANSLATION = TableId.of(6);

  /** The usual priority, and those below and above it. */
  public static final int LOW = 100;

  public static final int NORMAL = 200;
  public static final int HIGH = 300;

  private Tables() {}

  public static OFFlowAdd rule(
      TableId table, int priority, Match match, OFInstruction... instructions) {
    // Loxi would number each one, and no two would be equal. The connection sets the real ID.
    return FACTORY
        .buildFlowAdd()
        .setXid(0)
        .setTableId(table)
        .setPriority(priority)
        .setMatch(match)
        .setInstructions(List.of(instructions))
        .build();
  }

  public static OFInstruction apply(List<OFAction> actions) {
    return FACTORY.instructions().applyActions(actions);
  }

  public static OFInstruction goTo(TableId table) {
    return FACTORY.instructions().gotoTable(table);
  }

  public static OFInstruction mark(long metadata) {
    return FACTORY.instructions().writeMetadata(U64.of(metadata), U64.NO_MASK);
  }
}
