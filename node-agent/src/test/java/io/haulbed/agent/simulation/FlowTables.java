package io.haulbed.agent.simulation;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.openflow.Actions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFValueType;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/** The rules of a switch with several tables. */
public final class FlowTables {
  private record Key(TableId table, int priority, Match match) {}

  private final Map<Key, OFFlowMod> rules = new LinkedHashMap<>();

  public List<OFFlowMod> in(TableId table) {
    return rules.values().stream()
        .filter(rule -> table.equals(TableId.ALL) || rule.getTableId().equals(table))
        .toList();
  }

  /** Returns the rules that the change deleted. */
  public List<OFFlowMod> apply(OFFlowMod change) {
    List<OFFlowMod> deleted = new ArrayList<>();
    switch (change.getCommand()) {
      case ADD -> rules.put(key(change), requireConsistent(change));
      case DELETE_STRICT -> Optional.ofNullable(rules.get(key(change))).ifPresent(deleted::add);
      case DELETE -> deleted.addAll(chosenBy(change));
      case MODIFY ->
          chosenBy(change)
              .forEach(
                  rule ->
                      rules.put(
                          key(rule),
                          rule.createBuilder().setInstructions(change.getInstructions()).build()));
      default -> throw new AssertionError("not simulated: " + change);
    }
    deleted.forEach(rule -> rules.remove(key(rule)));
    return deleted;
  }

  public List<OFFlowStatsEntry> answer(OFFlowStatsRequest request) {
    return select(request.getTableId(), request.getCookie(), request.getCookieMask()).stream()
        .map(
            rule ->
                FACTORY
                    .buildFlowStatsEntry()
                    .setTableId(rule.getTableId())
                    .setCookie(rule.getCookie())
                    .setPriority(rule.getPriority())
                    .setMatch(rule.getMatch())
                    .setInstructions(rule.getInstructions())
                    .build())
        .toList();
  }

  /** The rule for a frame with these fields. */
  public Optional<OFFlowMod> lookUp(TableId table, Function<MatchField<?>, Object> fields) {
    return in(table).stream()
        .filter(rule -> covers(rule.getMatch(), fields))
        .max(Comparator.comparingInt(OFFlowMod::getPriority));
  }

  /** The rules that a change which is not strict applies to. */
  private List<OFFlowMod> chosenBy(OFFlowMod change) {
    return select(change.getTableId(), change.getCookie(), change.getCookieMask()).stream()
        .filter(
            rule ->
                covers(
                    change.getMatch(),
                    field -> rule.getMatch().isExact(field) ? rule.getMatch().get(field) : null))
        .toList();
  }

  private List<OFFlowMod> select(TableId table, U64 cookie, U64 mask) {
    return in(table).stream()
        .filter(rule -> rule.getCookie().applyMask(mask).equals(cookie.applyMask(mask)))
        .toList();
  }

  private static boolean covers(Match match, Function<MatchField<?>, Object> values) {
    for (MatchField<?> field : match.getMatchFields()) {
      if (!agrees(match, field, values.apply(field))) {
        return false;
      }
    }
    return true;
  }

  @SuppressWarnings("unchecked")
  private static <F extends OFValueType<F>> boolean agrees(
      Match match, MatchField<F> field, Object value) {
    return match.isExact(field)
        ? match.get(field).equals(value)
        : value != null && match.getMasked(field).matches((F) value);
  }

  /** Open vSwitch refuses a rule that pops a tag which it has not matched. */
  private static OFFlowMod requireConsistent(OFFlowMod rule) {
    for (OFInstruction instruction : rule.getInstructions()) {
      if (instruction instanceof OFInstructionApplyActions apply
          && apply.getActions().contains(Actions.popTag())) {
        assertThat(rule.getMatch().get(MatchField.VLAN_VID))
            .isNotNull()
            .isNotEqualTo(OFVlanVidMatch.UNTAGGED);
      }
    }
    return rule;
  }

  private static Key key(OFFlowMod rule) {
    return new Key(rule.getTableId(), rule.getPriority(), rule.getMatch());
  }
}
