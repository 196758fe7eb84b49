package io.haulbed.controller.mode.xhaul;

import io.haulbed.openflow.slices.AgentChannel;
import io.haulbed.openflow.slices.Mappings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives each local agent its mappings, and knows which have carried them out. */
final class LocalAgents implements AgentChannel.Listener {
  private static final class Contact {
    final AgentChannel channel;
    @Nullable Mappings sent;
    int serial;
    int carriedOut;

    Contact(AgentChannel channel) {
      this.channel = channel;
    }
  }

  private final Runnable onProgress;
  private final Map<Long, Contact> contacts = new HashMap<>();
  private Map<Long, Mappings> wanted = Map.of();

  LocalAgents(Runnable onProgress) {
    this.onProgress = onProgress;
  }

  void instruct(Map<Long, Mappings> mappings) {
    wanted = mappings;
    Map.copyOf(contacts).forEach(this::update);
  }

  boolean isUpToDate(long dpid) {
    Contact contact = contacts.get(dpid);
    return contact != null && contact.sent != null && contact.carriedOut == contact.serial;
  }

  @Override
  public void reported(AgentChannel channel, long dpid, int serial) {
    Contact contact = contacts.get(dpid);
    if (contact == null || !contact.channel.equals(channel)) {
      Contact fresh = new Contact(channel);
      contacts.put(dpid, fresh);
      if (contact != null) {
        contact.channel.close();
      }
      update(dpid, fresh);
    } else if (contact.carriedOut != serial) {
      contact.carriedOut = serial;
      onProgress.run();
    }
  }

  @Override
  public void closed(AgentChannel channel) {
    contacts.values().removeIf(contact -> contact.channel.equals(channel));
  }

  private void update(long dpid, Contact contact) {
    Mappings mappings = wanted.get(dpid);
    if (mappings != null && !mappings.equals(contact.sent)) {
      contact.sent = mappings;
      contact.channel.instruct(++contact.serial, mappings);
    }
  }
}
