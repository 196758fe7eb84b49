package io.haulbed.controller.journal;

import com.fasterxml.jackson.core.JsonGenerator;
import io.haulbed.controller.view.Host;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import java.io.IOException;
import java.io.Writer;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.LongSupplier;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.slf4j.Logger;

/** Writes each event as one line of JSON, and as a line of the log. */
public final class Journal {
  private final JournalWriter writer;
  private final Logger log;

  public Journal(Writer output, LongSupplier nanos, Logger log) {
    this.writer = new JournalWriter(output, nanos, log);
    this.log = log;
  }

  public void listening(InetSocketAddress address) {
    append(
        "listening",
        json -> {
          json.writeStringField("address", address.getAddress().getHostAddress());
          json.writeNumberField("port", address.getPort());
        });
    log.info("listening on {}:{}", address.getHostString(), address.getPort());
  }

  public void switchUp(long dpid) {
    append("switch-up", json -> writeDpid(json, "dpid", dpid));
    log.info("switch {} is up", Long.toUnsignedString(dpid));
  }

  public void switchDown(long dpid, String reason) {
    append("switch-down", json -> writeDpid(json, "dpid", dpid));
    log.info("switch {} is down: {}", Long.toUnsignedString(dpid), reason);
  }

  public void linkUp(Link link) {
    append("link-up", json -> writeLink(json, link));
    log.info("link {} is up", link);
  }

  public void linkDown(Link link, LinkFailure cause) {
    append(
        "link-down",
        json -> {
          writeLink(json, link);
          json.writeStringField("cause", cause.label());
        });
    log.info("link {} is down: {}", link, cause.label());
  }

  public void host(Host host) {
    append(
        "host",
        json -> {
          json.writeStringField("mac", host.mac().toString());
          writeIp(json, "ip", host.ip());
          writeDpid(json, "dpid", host.port().dpid());
          json.writeNumberField("port", host.port().number());
        });
    log.info("host {} ({}) is at {}", host.mac(), host.ip(), host.port());
  }

  /** Paths come by the thousand, so those of one turn of the scheduler share a write. */
  public void path(
      Scheduler scheduler, IPv4Address source, IPv4Address destination, List<Long> dpids) {
    writer.appendSoon(
        scheduler,
        "path",
        json -> {
          writeIp(json, "src_ip", source);
          writeIp(json, "dst_ip", destination);
          writeDpids(json, "dpids", dpids);
        });
    log.debug("{} reaches {} through {}", source, destination, dpids);
  }

  public void decision(String policy, boolean moved, String reason, JournalWriter.Fields flow) {
    append(
        "decision",
        json -> {
          json.writeStringField("policy", policy);
          json.writeBooleanField("moved", moved);
          json.writeStringField("reason", reason);
          flow.write(json);
        });
    log.debug("policy {}: {}", policy, reason);
  }

  public void error(long dpid, String detail) {
    append(
        "error",
        json -> {
          writeDpid(json, "dpid", dpid);
          json.writeStringField("detail", detail);
        });
    log.warn("switch {} reports {}", Long.toUnsignedString(dpid), detail);
  }

  /**
   * Appends an event that a lab copies into the run's timeline. There {@code dpid} becomes {@code
   * node}, and fields that end in {@code _dpid} or {@code _dpids} become names.
   */
  public void timeline(String type, JournalWriter.Fields fields) {
    append(
        type,
        json -> {
          json.writeBooleanField("timeline", true);
          fields.write(json);
        });
  }

  /** Appends an event of any type. */
  public void append(String type, JournalWriter.Fields fields) {
    writer.append(type, fields);
  }

  private static void writeLink(JsonGenerator json, Link link) throws IOException {
    writeDpid(json, "src_dpid", link.source().dpid());
    json.writeNumberField("src_port", link.source().number());
    writeDpid(json, "dst_dpid", link.target().dpid());
    json.writeNumberField("dst_port", link.target().number());
  }

  public static void writeDpid(JsonGenerator json, String name, long dpid) throws IOException {
    json.writeFieldName(name);
    json.writeNumber(Long.toUnsignedString(dpid));
  }

  public static void writeDpids(JsonGenerator json, String name, List<Long> dpids)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (long dpid : dpids) {
      json.writeNumber(Long.toUnsignedString(dpid));
    }
    json.writeEndArray();
  }

  public static void writeIp(JsonGenerator json, String name, IPv4Address ip) throws IOException {
    json.writeStringField(name, ip.equals(IPv4Address.NONE) ? null : ip.toString());
  }
}
