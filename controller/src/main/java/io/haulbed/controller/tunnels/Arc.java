package io.haulbed.controller.tunnels;

/** One direction of a link that works both ways. */
public record Arc(long from, int port, long to, int farPort) {
  public Arc reversed() {
    return new Arc(to, farPort, from, port);
  }

  public boolean isSameLink(Arc other) {
    return equals(other) || equals(other.reversed());
  }
}
