package io.haulbed.openflow.slices;

import static io.haulbed.openflow.Messages.FACTORY;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/**
 * One owner's rules in one switch, for the life of a connection. Loxi cannot read them back, so
 * each cookie has a mark of this connection, and what an earlier one left is deleted by not having
 * it.
 */
public final class KeptRules {
  private static final int OWNER_SHIFT = 48;
  private static final int MARK_SHIFT = 32;

  private record Key(TableId table, int priority, Match match) {
    static Key of(OFFlowAdd rule) {
      return new Key(rule.getTableId(), rule.getPriority(), rule.getMatch());
    }
  }

  private final long cookie;
  private final Map<Key, OFFlowAdd> installed = new HashMap<>();
  private boolean swept;

  /** The owner is the top 16 bits of every cookie. */
  public KeptRules(int owner) {
    cookie =
        (long) owner << OWNER_SHIFT | ThreadLocalRandom.current().nextLong(1 << 16) << MARK_SHIFT;
  }

  /** A rule of this owner that the caller keeps track of itself. */
  public OFMessage stamp(OFFlowAdd rule, int note) {
    return rule.createBuilder().setCookie(U64.of(cookie | Integer.toUnsignedLong(note))).build();
  }

  /** Adds those that are new or have changed. */
  public List<OFMessage> add(List<OFFlowAdd> rules) {
    List<OFMessage> messages = new ArrayList<>();
    for (OFFlowAdd rule : rules) {
      if (!rule.equals(installed.put(Key.of(rule), rule))) {
        messages.add(stamp(rule, 0));
      }
    }
    return messages;
  }

  /** Deletes all others that were added, and whatever earlier connections left. */
  public List<OFMessage> retain(List<OFFlowAdd> rules) {
    Set<Key> wanted = rules.stream().map(Key::of).collect(Collectors.toSet());
    List<OFMessage> messages = new ArrayList<>();
    installed.values().stream()
        .filter(rule -> !wanted.contains(Key.of(rule)))
        .forEach(rule -> messages.add(delete(rule)));
    installed.keySet().retainAll(wanted);
    // A cookie cannot be matched for being different, but each of its bits can.
    for (int bit = MARK_SHIFT; bit < OWNER_SHIFT && !swept; bit++) {
      long mask = -1L << OWNER_SHIFT | 1L << bit;
      messages.add(
          everywhere(FACTORY.buildFlowDelete())
              .setTableId(TableId.ALL)
              .setCookie(U64.of((cookie ^ 1L << bit) & mask))
              .setCookieMask(U64.of(mask))
              .build());
    }
    swept = true;
    return messages;
  }

  /**
   * Deletes the one rule with this table, priority and match. A looser deletion would search the
   * whole table.
   */
  public static OFMessage delete(OFFlowAdd rule) {
    return everywhere(FACTORY.buildFlowDeleteStrict())
        .setTableId(rule.getTableId())
        .setPriority(rule.getPriority())
        .setMatch(rule.getMatch())
        .build();
  }

  private static OFFlowMod.Builder everywhere(OFFlowMod.Builder deletion) {
    return deletion.setOutPort(OFPort.ANY).setOutGroup(OFGroup.ANY);
  }
}
